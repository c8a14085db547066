#include <errno.h>

#include "generators/archives.h"
#include "generators/fonts.h"
#include "support/test.h"

static const struct retro_style styles[] = {
    {0, 0, 7},
    {1, 1, 7},
    {2, 1, 7},
    {3, 3, 7},
    {4, 2, 7},
    {4, 3, 7},
    {4, 4, 7},
    {4, 3, 7, true},
    {4, 0, 0x500000007, true},
    {5, 8, 7},
    {5, 2, 7, .is_eight_bit = true},
};

TEST_EACH(each_version_and_mode_draws_its_face, styles)
{
    int mode = styles[each].mode;
    struct face *face = face_sample();
    for (int i = 1; i < face->glyph_count && mode != 2; i++)
        face->glyphs[i].pixels[1] =
            mode == 4 ? (struct rgba){255, 255, 255, 85} : (struct rgba){0, 0, 0, 255};
    struct retro_font files = write_retro_font(face, styles[each]);
    given("font", files.font);
    given(format("%08jx.txtr", (uintmax_t)styles[each].texture_id), files.texture);
    assert_font_draws("font", face);
    assert_has(text_of("font/font.txt"), "name: Sample\n");
    assert_has(text_of("font/kerning.tsv"), "0041\t0056\t-2\t'AV'\n");
    ck_assert_uint_eq(strlen(names_in("font/atlas")) + 1,
                      strlen("000.png|") * (mode == 2 ? 4 : 1U + (mode > 2)));
}

static const char *const texture_names[] = {"0000ABCD.TXTR",    "000000000000abcd.txtr",
                                            "My.Font_tex.TXTR", "sample_TEX.txtr",
                                            "43981.TXTR",       "43981_hud.TXTR"};

TEST_EACH(the_texture_is_found_under_each_tools_name_best_first, texture_names)
{
    struct retro_font files = write_retro_font(face_sample(), (struct retro_style){2, 0, 0xABCD});
    given("My.Font.rpff", files.font);
    for (size_t i = (size_t)each; i < COUNT_OF(texture_names); i++)
        given(texture_names[i], i == (size_t)each ? files.texture : BLOB("not this one"));
    assert_font_draws("My.Font.rpff", face_sample());
}

TEST(without_its_texture_a_font_keeps_its_text_files)
{
    given("font", write_retro_font(face_sample(), (struct retro_style){2, 0, 0xABCD}).font);
    given("439810.TXTR", BLOB("another id"));
    ck_assert_str_eq(names_in("font"), "error.txt|font.txt|metrics.tsv|kerning.tsv|metrics");
    assert_has(text_of("font/error.txt"), "looked for 0000ABCD.TXTR");
}

TEST(a_texture_or_tables_of_another_size_are_reported)
{
    struct retro_style style = {2, 0, 7};
    struct retro_font files = write_retro_font(face_sample(), style);
    given("a/font", files.font);
    given("a/00000007.TXTR", write_retro_font(face_patterned(60, 8), style).texture);
    assert_has(text_of("a/font/error.txt"), "placed for a texture of another size");
    put_zeros(files.font, 100);
    given("b/font", files.font);
    given("b/00000007.TXTR", files.texture);
    ck_assert_int_eq(errno_of("b/font/error.txt"), ENOENT);
    put_text(files.font, "more");
    given("b/longer", files.font);
    assert_has(text_of("b/longer/error.txt"), "leave 104 bytes unexplained");
}

TEST_TIMES(a_pak_has_labels_exact_sizes_and_no_repeats, 9)
{
    struct retro_font files = write_retro_font(face_sample(), (struct retro_style){2, 0, 0xB});
    struct blob *large = noise(20000, 1);
    put_zeros(large, 30016);
    given("a.pak", write_retro_pak((enum retro_pak)(each % 3), (enum retro_packing)(each / 3),
                                   FILES({"A.FONT", files.font}, {"C.ANIM", large},
                                         {"A.FONT", BLOB("a repeat")}, {"B.TXTR", files.texture})));
    const char *zeros = each % 3 == RETRO_FLAT ? "0000000" : "000000000000000";
    ck_assert_str_eq(names_in("a.pak"),
                     format("%sA.FONT|%sC.ANIM|%sB.TXTR|.archive.txt", zeros, zeros, zeros));
    assert_font_draws(format("a.pak/%sA.FONT", zeros), face_sample());
    assert_same_bytes(bytes_of(format("a.pak/%sC.ANIM", zeros)), large);
    assert_has(text_of("a.pak/.archive.txt"), "\tFONT_Main\n");
}

TEST(a_pak_of_eight_bytes_is_empty)
{
    given("a.pak", blob_hex("00030005 00000000"));
    ck_assert_str_eq(names_in("a.pak"), ".archive.txt");
}
