/* BFN, the unusual kinds of NFTR, and tables that are not what they were taken for. */
#include "generators/nintendo_variants.h"
#include "support/test.h"

static void assert_sound(const char *path)
{
    ck_assert_int_ne(errno_of(format("%s/error.txt", path)), 0);
}

static const char *unreachable_codes(void)
{
    struct open_document open;
    struct error error = {0};
    ck_assert(entry_open_document(entry_at("font"), &open, &error));
    const struct font *font = &open.document->font;
    const char *codes = "";
    for (uint32_t i = 0; i < font->glyph_count; i++)
        if (font->glyphs[i].is_unreachable)
            codes = format("%s%04X ", codes, font->glyphs[i].code);
    entry_close_document(&open);
    return codes;
}

static struct blob *ctr_font(void)
{
    return write_nintendo_font(face_sample(), (struct nintendo_style){"CFNT", CTR, 8, 1, 32});
}

/* Its maps are direct for 20 to 21, a table for 41 to 56, and a scan of 61, E9 and F6. */
static const struct {
    uint32_t codes[3];
    const char *unreachable;
} scans[] = {
    {{0x61, 0xE9, 0xF6}, ""},
    {{0x43, 0xE9, 0xF6}, "0043 "}, /* the table has no entry for it, and has the last word */
    {{0x57, 0xE9, 0xF6}, ""},
    {{0x61, 0xE9, 0x200}, "0200 "}, /* outside its own block's range */
    {{0xF6, 0xE9, 0x61}, "0061 00F6 "},
};

TEST_EACH(a_mapping_that_the_game_never_finds_is_marked, scans)
{
    struct blob *font = ctr_font();
    patch(font, font->size - 28, 2, 0);
    for (size_t i = 0; i < 3; i++)
        patch(font, font->size - 14 + 4 * i, 2, scans[each].codes[i]);
    given("font", font);
    assert_sound("font");
    ck_assert_str_eq(unreachable_codes(), scans[each].unreachable);
}

TEST(the_first_nftr_has_no_advances)
{
    given("font", write_early_nftr(face_sample()));
    assert_font_draws("font", face_sample());
    assert_has(text_of("font/font.txt"), "\nadvances: inferred as left + width\n");
}

TEST(a_pokemon_font_has_its_widths_in_its_cells_and_a_dark_shadow)
{
    struct blob *font = write_pokemon_nftr(face_sample());
    given("font", font);
    assert_font_draws("font", face_sample());
    assert_sound("font");

    size_t cells = block_at(font, "PLGC");
    size_t cell_size = load_u16le(font->bytes + cells + 0x0A);
    font->bytes[cells + 0x10 + 2 * cell_size + 3] = 0x6C;
    reopen();
    given("font", font);
    struct image glyph = picture_of("font/glyphs/0041.png");
    ck_assert_uint_eq(colour_at(&glyph, 0, 0), 0xFFFFFFFF);
    ck_assert_uint_eq(colour_at(&glyph, 1, 0), 0x606060FF);
    ck_assert_uint_eq(colour_at(&glyph, 2, 0), 0);
}

static struct blob *short_widths(void)
{
    struct blob *font = write_early_nftr(face_sample());
    patch(font, 6, 2, 0x0100);
    return font;
}

static struct blob *long_widths(void)
{
    struct blob *font = write_nintendo_font(face_sample(), (struct nintendo_style){"RTFN", DS, 1});
    patch(font, 6, 2, 0x0001);
    return font;
}

static struct blob *more_than_pixels_in_the_cells(void)
{
    struct blob *font = write_pokemon_nftr(face_sample());
    patch(font, block_at(font, "HDWC") + 0x0C, 4, 0);
    return font;
}

static struct blob *sheets_of_another_format(void)
{
    struct blob *font =
        write_nintendo_font(face_sample(), (struct nintendo_style){"CFNT", CTR, 8, 1});
    patch(font, block_at(font, "TGLP") + 0x12, 2, 11);
    return font;
}

static struct blob *a_table_that_runs_on(void)
{
    struct blob *font = ctr_font();
    patch(font, block_at(font, "CMAP") + 0x18 + 0x0A, 2, 0x5A);
    return font;
}

static const struct {
    struct blob *(*write)(void);
    const char *words;
} contradictions[] = {
    {short_widths, "a CWDH block has 16 bytes for 8 glyphs, not 3 for each"},
    {long_widths, "a CWDH block has 12 bytes for 4 glyphs, not 2 for each"},
    {more_than_pixels_in_the_cells, "the rest is not padding"},
    {sheets_of_another_format, "a sheet has 16384 bytes where 128 x 128 pixels of A4 take 8192"},
    {a_table_that_runs_on, "run into the next block"},
};

TEST_EACH(a_size_that_contradicts_the_layout_is_reported, contradictions)
{
    given("font", contradictions[each].write());
    assert_has(text_of("font/error.txt"), contradictions[each].words);
    ck_assert_int_eq(errno_of("font/glyphs/0041.png"), 0);
}

/* The block has no count at all, a count of 0, or that and its padding. */
TEST_TIMES(an_empty_kerning_block_is_no_damage, 3)
{
    struct face *face = face_sample();
    face->pair_count = 0;
    struct blob *font =
        write_nintendo_font(face, (struct nintendo_style){"FFNT", SWITCH, 2, 1, 64});
    put_text(font, "KRNG");
    put_number(font, 4, 8 + 2 * (int64_t)each);
    put_zeros(font, 2 * (size_t)each);
    given("font", font);
    assert_sound("font");
    assert_has(text_of("font/font.txt"), "\nkerning_pairs: 0\n");
}

static const struct bfn_style bfn_styles[] = {
    {.method = 0, .format = 1, .sheet_side = 32},
    {.method = 2, .format = 2, .sheet_side = 32},
    {.method = 3, .format = 1, .sheet_side = 32, .encoding = 1},
    {.method = 3, .format = 1, .sheet_side = 32, .split = 21},
};

TEST_EACH(a_bfn_draws_its_face_from_several_sheets, bfn_styles)
{
    struct face *face = face_patterned(60, 8);
    face->glyphs[5].left = -2;
    given("font", write_bfn(face, bfn_styles[each]));
    assert_font_draws("font", face);
    assert_sound("font");
    assert_has(text_of("font/font.txt"), "format: Nintendo BFN\n");
    assert_has(text_of("font/font.txt"), "\nglyphs: 60\n");
    assert_has(text_of("font/metrics/0025.txt"), "\nleft: -2\n");
}

/* The codes run on over the end of a lead byte, and over 7F, which is no trail byte. */
TEST(a_bfn_counts_its_kanji_over_the_valid_codes)
{
    struct face *face = face_patterned(160, 8);
    uint32_t code = 0x889F;
    for (int i = 0; i < face->glyph_count; i++, code++) {
        code = code == 0x88FD ? 0x8940 : code + (code == 0x897F);
        face->glyphs[i].code = code;
    }
    given("font", write_bfn(face, (struct bfn_style){
                                      .encoding = 2, .method = 1, .format = 1, .sheet_side = 64}));
    assert_has(text_of("font/font.txt"), "\nglyphs: 160\n");
    assert_has(text_of("font/metrics/889F.txt"), "unicode: U+4E9C\n");
    assert_has(text_of("font/metrics/8940.txt"), "\nindex: 94\n");
    assert_has(text_of("font/metrics/8980.txt"), "\nindex: 157\n");
}

TEST(a_bfn_cut_inside_its_sheets_keeps_the_whole_cells)
{
    struct blob *font = write_bfn(face_patterned(60, 8), bfn_styles[0]);
    font->size = block_at(font, "GLY1") + 0x20 + 1024 + 10;
    given("font", font);
    assert_has(text_of("font/error.txt"), "the file ends inside block 2 of 4\n");
    ck_assert_str_eq(names_in("font/atlas"), "000.png");
    ck_assert_int_eq(errno_of("font/glyphs/index-0001.png"), 0);
}

static const struct {
    const char *tag;
    size_t offset;
    int value;
    const char *words;
} bfn_faults[] = {
    {"GLY1", 0x14, 9, "format 9"},
    {"GLY1", 0x16, 9, "does not fit on its sheet"},
    {"GLY1", 0x0A, 900, "cells for the glyphs 0 to 900"},
    {"WID1", 0x0A, 900, "entries for the glyphs 0 to 900"},
    {"MAP1", 0x08, 7, "unknown method 7"},
    {"MAP1", 0x0C, 0x70, "run past its end"},
    {"INF1", 0x00, 0, "the INF1 block is missing"},
};

TEST_EACH(the_faults_of_a_bfn_are_named, bfn_faults)
{
    struct blob *font = write_bfn(face_patterned(60, 8), bfn_styles[1]);
    patch(font, block_at(font, bfn_faults[each].tag) + bfn_faults[each].offset, 2,
          bfn_faults[each].value);
    given("font", font);
    assert_has(text_of("font/error.txt"), bfn_faults[each].words);
}
