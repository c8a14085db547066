#include <errno.h>
#include <stdlib.h>

#include "generators/archives.h"
#include "generators/fonts.h"
#include "support/test.h"

static const struct nintendo_style styles[] = {
    {"RTFN", DS, 1},
    {"RTFN", DS, 3},
    {"RTFN", DS, 8},
    {"TNFR", WII, 1, 1, 32},
    {"RFNU", WII, 1, 1, 32},
    {"RFNA", WII, 1, 1, 32},
    {"CFNA", CTR, 8, 1, 32},
    {"CFNA", CTR, 8, 1, 32, .packs_nibbles = true},
    {"CFNU", CTR, 8, 1, 32},
    {"CFNU", CTR, 8, 1, 32, 0x14000080},
    {"CFNT", CTR, 8, 3, 32},
    {"FFNT", CTR, 8, 1, 32},
    {"FFNT", WII_U, 8, 1, 128},
    {"FFNA", WII_U, 8, 1, 128},
    {"FFNT", SWITCH, 2, 1, 64},
    {"FFNT", SWITCH, 2, 1, 64, .is_linear = true},
};

/* The Wii U font is large enough to need its banks rotated from sheet to sheet. */
TEST_EACH(each_variant_draws_its_face_from_several_sheets, styles)
{
    const struct face *face =
        styles[each].console == WII_U ? face_patterned(90, 30) : face_patterned(90, 8);
    given("font", write_nintendo_font(face, styles[each]));
    assert_font_draws("font", face);
}

static const struct nintendo_style kerned_styles[] = {
    {"FFNT", WII_U, 8, 1},
    {"FFNT", CTR, 8, 1},
    {"FFNT", CTR, 8, 1, .has_byte_offsets = true},
    {"FFNT", SWITCH, 2, 1},
};

TEST_EACH(kerning_is_found_in_each_layout, kerned_styles)
{
    given("font", write_nintendo_font(face_sample(), kerned_styles[each]));
    ck_assert_str_eq(text_of("font/kerning.tsv"), "first\tsecond\tadjust\tpair\n0041\t0042\t1\t'AB'"
                                                  "\n0041\t0056\t-2\t'AV'\n0056\t0041\t-1\t'VA'\n");
}

static const struct {
    struct nintendo_style style;
    uint32_t code;
    const char *file;
    const char *lines;
} encodings[] = {
    {{"CFNT", CTR, 8, 2}, 0x82A0, "82A0", "unicode: U+3042\n"},
    {{"CFNT", CTR, 8, 3}, 0xFE, "00FE", "unicode: U+00FE\n"},
    {{"CFNT", CTR, 8, 1}, 0xD800, "D800", "code: D800\nwidth: "},
    {{"CFNT", CTR, 8, 1}, 0x4E00, "4E00", "name: CJK UNIFIED IDEOGRAPH-4E00\n"},
    {{"FFNT", SWITCH, 2, 1}, 0x1F600, "1F600", "name: GRINNING FACE\n"},
};

TEST_EACH(glyphs_keep_their_own_codes, encodings)
{
    struct face *face = face_sample();
    face->glyphs[7].code = encodings[each].code;
    given("font", write_nintendo_font(face, encodings[each].style));
    assert_has(text_of(format("font/metrics/%s.txt", encodings[each].file)), encodings[each].lines);
}

TEST(cp1252_is_not_latin_1)
{
    struct face *face = face_sample();
    face->glyphs[6].code = 0x80;
    given("font", write_nintendo_font(face, (struct nintendo_style){"RFNT", WII, 1, 3}));
    assert_has(text_of("font/metrics/0080.txt"), "name: EURO SIGN\n");
}

static struct blob *small_font(void)
{
    return write_nintendo_font(face_sample(), (struct nintendo_style){"CFNT", CTR, 8, 1, 16});
}

/* The last block scans the codes of the last two glyphs. */
TEST(a_repeated_code_and_an_unmapped_glyph_are_both_shown)
{
    struct blob *font = small_font();
    patch(font, font->size - 10, 2, 'A');
    patch(font, font->size - 4, 2, 0xFFFF);
    given("font", font);
    ck_assert_str_eq(
        names_in("font/glyphs"),
        "0020.png|0021.png|0041.png|0041~2.png|0042.png|0056.png|0061.png|index-0007.png");
    assert_has(text_of("font/metrics/0041~2.txt"), "\nindex: 6\n");
    assert_has(names_in("font/preview"), "|00065_0041_A.png|00065_0041~2.png|");
}

TEST(an_index_without_a_cell_is_blank_and_has_the_default_widths)
{
    struct blob *font = small_font();
    patch(font, font->size - 4, 2, 500);
    given("font", font);
    assert_has(text_of("font/metrics/00F6.txt"),
               "width: 2\nheight: 8\nleft: 0\ntop: 0\nadvance: 3\n");
    struct image glyph = picture_of("font/glyphs/00F6.png");
    ck_assert_uint_eq(colour_at(&glyph, 0, 0), 0);
}

TEST(a_font_cut_inside_its_sheets_keeps_the_whole_cells)
{
    struct blob *font = small_font();
    font->size = 0x80 + 2 * 256 + 10;
    given("font", font);
    assert_has(
        text_of("font/error.txt"),
        "error: damaged\nformat: Nintendo CFNT\ncause: the file ends after 2 of its 4 sheets\n");
    ck_assert_str_eq(names_in("font/glyphs"),
                     "index-0000.png|index-0001.png|index-0002.png|index-0003.png");
    ck_assert_str_eq(names_in("font/atlas"), "000.png|001.png");
}

/* The whole cells fill the glyph table exactly, and as many again are lost. */
TEST(lost_cells_take_no_room_among_the_glyphs)
{
    enum {
        TGLP = 0x34,
        SHEET_BYTES = 256 * 256
    };
    struct blob *font = small_font();
    font->size = TGLP + 8;
    put(font, "111142222224", 1, 1, 1, 1, SHEET_BYTES, 4, 8, 128, 128, 256, 256, 0x54);
    put_zeros(font, (size_t)2 * SHEET_BYTES);
    patch(font, 0x14 + 0x14, 4, 0x54 + 4 * SHEET_BYTES + 8);
    given("font", font);
    assert_has(text_of("font/error.txt"), "the file ends after 2 of its 4 sheets\n");
    assert_has(text_of("font/font.txt"), "\nglyphs: 32768\n");
}

TEST(a_font_cut_inside_its_maps_keeps_every_glyph)
{
    struct blob *font = small_font();
    font->size -= 8;
    given("font", font);
    assert_has(text_of("font/error.txt"), "CMAP");
    assert_has(names_in("font/glyphs"), "0056.png|0061.png|index-0006.png|index-0007.png");
}

static const struct {
    struct nintendo_style style;
    const char *name;
} unknown_formats[] = {
    {{"FFNT", WII_U, 5, 1}, "format 5 (LA8)"},
    {{"FFNT", SWITCH, 0x20, 1}, "format 0x20 (BC7)"},
    {{"CFNT", CTR, 14, 1}, "format 14"},
};

TEST_EACH(an_unknown_sheet_format_is_named_and_the_metrics_stay, unknown_formats)
{
    given("font", write_nintendo_font(face_sample(), unknown_formats[each].style));
    assert_has(text_of("font/error.txt"), "error: unsupported\n");
    assert_has(text_of("font/error.txt"), unknown_formats[each].name);
    assert_has(text_of("font/font.txt"), "\nglyphs: 8\n");
    ck_assert_int_eq(errno_of("font/glyphs"), ENOENT);
}

TEST(a_rotated_ds_font_is_shown_as_stored)
{
    struct blob *font = write_nintendo_font(face_sample(), (struct nintendo_style){"RTFN", DS, 2});
    font->bytes[0x30 + 0x0F] = 3;
    given("font", font);
    assert_has(text_of("font/font.txt"), "\nflags: 3\n");
    assert_font_draws("font", face_sample());
}

TEST(a_ds_ramp_reaches_the_highest_value_in_use)
{
    struct face *face = face_patterned(2, 8);
    for (int i = 0; i < face->glyphs[1].width * face->glyphs[1].height; i++)
        face->glyphs[1].pixels[i].a = (uint8_t)(i < 2 ? 0x20 * (i + 1) : 0);
    given("font", write_nintendo_font(face, (struct nintendo_style){"RTFN", DS, 3}));
    struct image glyph = picture_of("font/glyphs/0021.png");
    ck_assert_uint_eq(colour_at(&glyph, 0, 0), 0xFFFFFF7F);
    ck_assert_uint_eq(colour_at(&glyph, 1, 0), 0xFFFFFFFF);
}

TEST_TIMES(node_tables_give_folders_even_empty_ones, 2)
{
    const struct file *files =
        FILES({"top", BLOB("1")}, {"\xE6\x97\xA5\xF0\x9F\x98\x80/", BLOB("")}, {"a/b", BLOB("2")},
              {"empty/", BLOB("")});
    given("a", each ? write_darc(files) : write_u8(files));
    ck_assert_str_eq(names_in("a"), "top|\xE6\x97\xA5\xF0\x9F\x98\x80|.archive.txt");
    ck_assert_str_eq(names_in("a/\xE6\x97\xA5\xF0\x9F\x98\x80"), "a%2Fb|empty");
}

TEST(a_font_too_large_to_search_for_hidden_ink_says_so)
{
    given("a",
          write_nintendo_font(face_patterned(2200, 128), (struct nintendo_style){"RTFN", DS, 1}));
    assert_has(text_of("a/font.txt"), "\nhidden_ink: unknown\n");
}

TEST(ink_beyond_the_width_is_counted_and_shown_in_the_preview_alone)
{
    struct blob *font = write_nintendo_font(face_sample(), (struct nintendo_style){"RTFN", DS, 2});
    given("whole", font);
    const uint8_t *block = memmem(font->bytes, font->size, "HDWC", 4);

    long index = strtol(strstr(text_of("whole/metrics/0041.txt"), "index: ") + 7, NULL, 10);
    font->bytes[block - font->bytes + 16 + 3 * index + 1] = 1;
    given("cut", font);
    ck_assert(!strstr(text_of("whole/font.txt"), "hidden_ink"));
    assert_has(text_of("cut/font.txt"), "\nhidden_ink: 1\n");
    assert_has(text_of("cut/metrics/0041.txt"),
               format("\nhidden_ink: %u\n", picture_of("whole/glyphs/0041.png").shape.width - 1));
    ck_assert_uint_eq(picture_of("cut/glyphs/0041.png").shape.width, 1);
    struct image preview = picture_of("cut/preview/00065_0041_A.png");
    size_t dimmed = 0;
    for (size_t i = 0; i < image_area(&preview); i++)
        dimmed += image_nth(&preview, i).r > 0x88 && image_nth(&preview, i).b > 0xA4 &&
                  image_nth(&preview, i).b < 0xC0;
    ck_assert_uint_gt(dimmed, 0);
}
