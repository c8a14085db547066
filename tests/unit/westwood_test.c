#include <errno.h>

#include "formats/westwood/mix_names.h"
#include "generators/archives.h"
#include "generators/fonts.h"
#include "generators/packers.h"
#include "support/test.h"

static const struct {
    const char *name;
    uint32_t classic;
    uint32_t crc;
} ids[] = {
    {"VCR.FNT", 0x5CF8D4F2, 0x3F9A1C94},
    {"game.fnt", 0xDEE8C8BC, 0xB1D57AC2},
    {"LOCAL.MIX", 0x97A79A21, 0xA8548FD9},
    {"local mix database.dat", 0x54C2D545, 0x366E051F},
};

TEST_EACH(names_hash_to_the_games_ids, ids)
{
    ck_assert_uint_eq(mix_hash(MIX_HASH_CLASSIC, ids[each].name, strlen(ids[each].name)),
                      ids[each].classic);
    ck_assert_uint_eq(mix_hash(MIX_HASH_CRC, ids[each].name, strlen(ids[each].name)),
                      ids[each].crc);
}

static const unsigned mix_styles[] = {0, MIX_FLAGGED, MIX_DIGEST | MIX_CRC, MIX_ENCRYPTED,
                                      MIX_ENCRYPTED | MIX_DIGEST | MIX_CRC};

TEST_EACH(a_mix_is_known_without_its_extension, mix_styles)
{
    given("archive",
          write_mix(mix_styles[each], FILES({"vcr.fnt", BLOB("one")}, {"other", BLOB("two")})));
    uint32_t id =
        mix_hash(mix_styles[each] & MIX_CRC ? MIX_HASH_CRC : MIX_HASH_CLASSIC, "other", 5);
    ck_assert_str_eq(names_in("archive"), format("VCR.FNT|%08X|.archive.txt", id));
    ck_assert_str_eq(text_of(format("archive/%08X", id)), "two");
}

TEST(the_database_comes_first_then_the_known_names_then_the_users)
{
    struct mix_names names = {0};
    struct error error = {0};
    ck_assert(mix_names_add(&names, "Mine.shp", 8, MIX_HASH_BOTH, &error) &&
              mix_names_add(&names, "game.fnt", 8, MIX_HASH_BOTH, &error));
    mix_names_sort(&names);
    options.formats.mix_names = &names;
    struct blob *mix =
        write_mix(MIX_DATABASE,
                  FILES({"vcr.fnt", BLOB("1")}, {"GAME.FNT", BLOB("2")}, {"mine.shp", BLOB("3")}));
    memset(mix->bytes + mix->size - 18, 0, 18);
    given("a.mix", mix);
    ck_assert_str_eq(names_in("a.mix"),
                     "vcr.fnt|GAME.FNT|Mine.shp|local mix database.dat|.archive.txt");
    reopen();
    mix_names_free(&names);
}

TEST(a_truncated_mix_keeps_its_whole_members)
{
    struct blob *mix =
        write_mix(MIX_ENCRYPTED, FILES({"VCR.FNT", BLOB("whole")}, {"MAP.FNT", blob_zeros(100)},
                                       {"LED.FNT", blob_zeros(100)}));
    mix->size -= 150;
    given("a.MIX", mix);
    ck_assert_str_eq(names_in("a.MIX"), "VCR.FNT|MAP.FNT|error.txt|.archive.txt");
    ck_assert_str_eq(text_of("a.MIX/VCR.FNT"), "whole");
    ck_assert_uint_eq(bytes_of("a.MIX/MAP.FNT/.raw")->size, 50);
}

TEST_TIMES(a_pak_may_end_in_any_way_and_in_either_order, 8)
{
    given("archive", write_westwood_pak((enum pak_ending)(each % 4), each / 4 ? BIG : LITTLE,
                                        FILES({"A.VOC", BLOB("one")}, {"EMPTY.X", BLOB("")},
                                              {"A.VOC", BLOB("three")})));
    ck_assert_str_eq(names_in("archive"), "A.VOC|EMPTY.X|A.VOC~2|.archive.txt");
    ck_assert_str_eq(text_of("archive/A.VOC~2"), "three");
    ck_assert_int_eq(stat_of("archive/EMPTY.X").st_size, 0);
}

TEST(other_formats_with_these_extensions_pass_through)
{
    const struct file *files =
        FILES({"empty.mix", BLOB("")},
              {"plugin.mix", with_prefix(BLOB("MZ\x90\0\3\0"), blob_zeros(400000))},
              {"quake.pak", with_prefix(BLOB("PACK\x0C\0\0\0\0\0\0\0"), noise(500, 1))},
              {"zeros.pak", blob_zeros(5000)}, {"zeros.mix", blob_zeros(5000)},
              {"angel.fnt", BLOB("info face=\"Arial\" size=12\n")},
              {"binary.fnt", with_prefix(BLOB("BMF\3"), noise(500, 2))},
              {"other.fnt", with_prefix(BLOB("FONT\0\0\0\1"), noise(500, 3))},
              {"note.txt", BLOB("SHPI is an image archive.\n")});
    for (; files->data; files++) {
        given(files->name, files->data);
        assert_same_bytes(bytes_of(files->name), files->data);
    }
}

TEST(noise_is_never_taken_for_a_format)
{
    static const char *const names[] = {"a.mix", "a.pak", "a.fnt", "a.txtr", "a.frd"};
    for (uint64_t seed = 0; seed < 1000; seed++) {
        const char *name = format("%ju%s", (uintmax_t)seed, names[seed % COUNT_OF(names)]);
        given(name, noise(20 + seed * 7, seed));
        ck_assert_msg(S_ISREG(stat_of(name).st_mode), "%s", name);
    }
}

TEST(one_bad_glyph_fails_alone)
{
    struct blob *font = write_westwood_font(face_sample(), 3);
    patch(font, 20 + 2 * 'A', 2, 0xFFF0);
    given("font", font);
    assert_has(text_of("font/error.txt"),
               "error: damaged\nformat: Westwood FNT\ncause: the pixels of glyph 0041");
    assert_has(text_of("font/error.txt"), "\noffset: 65520\n");
    ck_assert_int_eq(errno_of("font/glyphs/0041.png"), ENOENT);
    ck_assert_int_eq(errno_of("font/glyphs/0042.png") + errno_of("font/metrics/0041.txt"), 0);
}

TEST(a_cell_font_may_have_256_codes)
{
    struct blob *font = blob_new(LITTLE);
    put_number(font, 2, 0x204 + 256 - 2);
    for (int code = 0; code < 256; code++)
        put_number(font, 2, 0x204 + code);
    put(font, "11", 1, 8);
    for (int code = 0; code < 256; code++)
        put_number(font, 1, code);
    given("font", font);
    struct image glyph = picture_of("font/glyphs/00A0.png");
    ck_assert(colour_at(&glyph, 0, 0) && !colour_at(&glyph, 1, 0) && colour_at(&glyph, 2, 0));
}

TEST(records_may_be_longer_than_their_rows)
{
    struct blob *font = BLOB("fonT");
    put(font, "444444", 20, 1, 1, 2, 2, 4);
    put_zeros(font, (size_t)2 * 65536);
    patch(font, 0x1C + 2 * 'A', 2, 2);
    put_blob(font, blob_hex("01 00 EE EE  02 40 EE EE"));
    given("font", font);
    struct image glyph = picture_of("font/glyphs/0041.png");
    ck_assert(glyph.shape.width == 2 && !colour_at(&glyph, 0, 0) && colour_at(&glyph, 1, 0));
}

TEST(an_unused_record_is_named_by_its_index)
{
    struct blob *font = write_westwood_unicode_font(face_sample());
    patch(font, 0x1C + 2 * 'A', 2, 0);
    given("font", font);
    ck_assert_str_eq(
        names_in("font/glyphs"),
        "0020.png|0021.png|0042.png|0056.png|0061.png|00E9.png|00F6.png|index-0002.png");
    assert_has(names_in("font/preview"), "|65536_index-0002.png");
}

TEST(codepage_and_palette_change_the_font_and_its_time)
{
    given("font", write_westwood_font(face_sample(), 3));
    given("named", write_nintendo_font(face_sample(), (struct nintendo_style){"CFNT", CTR, 8, 1}));
    assert_has(text_of("font/font.txt"), "encoding: CP437 (assumed)\n");
    time_t plain = stat_of("font/specimen.png").st_mtime;
    static struct codepage_rule rule;
    rule.map = charmap_named("CP1251", &(struct error){0});
    options.formats.font.rules = &rule;
    options.formats.font.rule_count = 1;
    reopen();
    assert_has(text_of("font/metrics/00E9.txt"), "unicode: U+0439\nchar: '\xD0\xB9'\n");
    assert_has(text_of("named/metrics/00E9.txt"), "unicode: U+00E9\n");
    time_t recoded = stat_of("font/specimen.png").st_mtime;
    options.formats.font.palette = &(struct palette){{{0}, {1, 2, 3, 255}}};
    reopen();
    struct image glyph = picture_of("font/glyphs/0042.png");
    ck_assert_uint_eq(colour_at(&glyph, 0, 0), 0x010203FF);
    time_t coloured = stat_of("font/specimen.png").st_mtime;
    ck_assert(plain != recoded && recoded != coloured && plain != coloured);
}

TEST(a_redguard_space_is_as_wide_as_the_exclamation_mark_and_gaps_are_no_glyphs)
{
    given("font", write_redguard_font(face_sample()));
    assert_has(text_of("font/font.txt"), "name: Sample\nglyphs: 8\n");
    assert_has(text_of("font/metrics/0021.txt"), "\nwidth: 5\n");
    assert_has(text_of("font/metrics/0020.txt"), "\nadvance: 7\n");
    struct image glyph = picture_of("font/glyphs/0042.png");
    ck_assert_uint_eq(colour_at(&glyph, 0, 0), 0xFCFCFCFF);
}

TEST(tables_that_contradict_the_header_are_reported)
{
    struct blob *fonts[] = {
        write_westwood_font(face_sample(), 3), write_westwood_font(face_sample(), 3),
        write_westwood_unicode_font(face_sample()), write_redguard_font(face_sample())};
    static const char *const causes[] = {
        "too small for 256 glyphs", "hold 247 glyphs, but its header counts 128",
        "take 25 bytes each, not the stated 24", "its 66 records leave"};
    put_zeros(fonts[0], 100);
    patch(fonts[0], 0x11, 1, 0xFF);
    patch(fonts[1], 0x11, 1, 0x7F);
    patch(fonts[2], 0x0C, 4, 7);
    patch(fonts[2], 0x18, 4, 24);
    for (size_t code = 0; code < 8; code++)
        fonts[2]->bytes[0x2001C + 24 * code] = 1;
    fonts[3]->bytes[0x38] = 66;
    for (size_t i = 0; i < COUNT_OF(fonts); i++) {
        given(format("%zu", i), fonts[i]);
        assert_has(text_of(format("%zu/error.txt", i)), causes[i]);
    }
}

TEST(version_3_draws_nothing_for_an_offset_of_0)
{
    struct blob *font = write_westwood_font(face_sample(), 3);
    patch(font, 20 + 2 * 'A', 2, 0);
    given("font", font);
    struct image glyph = picture_of("font/glyphs/0041.png");
    ck_assert(glyph.shape.width > 1 && !colour_at(&glyph, 0, 0) && !colour_at(&glyph, 1, 0));
}

TEST(a_blade_runner_font_is_known_by_its_size_or_its_regular_table)
{
    struct face *face = face_sample();
    face->glyphs[3].pixels[0] = (struct rgba){0xFF, 0x84, 0x00, 0xFF};
    struct blob *font = write_blade_runner_font(face_in_codepage(face, "CP437"));
    given("whole", font);
    assert_font_draws("whole", face);
    struct image glyph = picture_of("whole/glyphs/0042.png");
    ck_assert_uint_eq(colour_at(&glyph, 0, 0), 0xFF8400FF);
    assert_has(text_of("whole/metrics/0042.txt"), "\nadvance: 5\n");
    given("cut", blob_of(font->bytes, font->size - 2));
    assert_has(text_of("cut/error.txt"), "glyph 0094 run past the end");
    given("longer", blob_of(font->bytes, font->size + 1));
    ck_assert(S_ISREG(stat_of("longer").st_mode));
    patch(font, 16 + 20 * ('A' + 1) + 16, 4, 1 << 20);
    given("spoilt", font);
    assert_has(text_of("spoilt/error.txt"), "the record of glyph 0041");
    ck_assert_int_eq(errno_of("spoilt/glyphs/0042.png"), 0);
}
