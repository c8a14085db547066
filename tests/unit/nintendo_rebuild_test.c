/* The writers of Nintendo's fonts. Every result is read back, and checked against the rules. */
#include "generators/nintendo_variants.h"
#include "support/redraw.h"
#include "support/test.h"

extern const struct format format_nintendo_font, format_nintendo_bfn;

enum kind {
    NFTR_1_BIT,
    NFTR_3_BITS,
    POKEMON,
    EARLY_NFTR,
    BFN_DIRECT,
    BFN_SPLIT,
    RFNT,
    TNFR,
    CFNT,
    DUMP,
    CTR_FFNT,
    WII_U_FFNT,
    SWITCH_FFNT,
    KIND_COUNT
};

static const struct nintendo_style styles[] = {
    [NFTR_1_BIT] = {"RTFN", DS, 1},
    [NFTR_3_BITS] = {"RTFN", DS, 3},
    [RFNT] = {"RFNT", WII, 2, 1, 32},
    [TNFR] = {"TNFR", WII, 1, 1, 32},
    [CFNT] = {"CFNT", CTR, 8, 1, 16},
    [DUMP] = {"CFNU", CTR, 9, 1, 32, 0x18000080},
    [CTR_FFNT] = {"FFNT", CTR, 8, 1, 16},
    [WII_U_FFNT] = {"FFNT", WII_U, 8, 1, 128},
    [SWITCH_FFNT] = {"FFNT", SWITCH, 2, 1, 64},
};

static struct redraw sample(int kind, struct face wish)
{
    struct redraw redraw = {.format = &format_nintendo_font, .wish = wish};
    struct bfn_style bfn = {.encoding = 1, .format = 1, .sheet_side = 32};
    if (kind == POKEMON) {
        redraw.font = write_pokemon_nftr(face_sample());
    } else if (kind == EARLY_NFTR) {
        redraw.font = write_early_nftr(face_sample());
    } else if (kind == BFN_DIRECT || kind == BFN_SPLIT) {
        bfn.method = kind == BFN_SPLIT ? 3 : 0;
        bfn.split = kind == BFN_SPLIT ? 3 : 0;
        redraw.format = &format_nintendo_bfn;
        redraw.font = write_bfn(kind == BFN_SPLIT ? face_sample() : face_patterned(40, 8), bfn);
    } else {
        redraw.font = write_nintendo_font(face_sample(), styles[kind]);
    }
    return redraw;
}

#define SAMPLE(kind, ...) sample(kind, (struct face)WISH(__VA_ARGS__))

/* The first rebuild merges the sample's two CWDH blocks. */
TEST_TIMES(no_change_gives_the_same_bytes, KIND_COUNT)
{
    struct redraw redraw = sample(each, (struct face){0});
    struct redrawn result = assert_redraws(redraw);
    assert_same_bytes(result.font, redraw.font);
    redraw.wish.line_height = 11;
    redraw.font = assert_redraws(redraw).font;
    result = assert_redraws(redraw);
    assert_same_bytes(result.font, redraw.font);
}

TEST_TIMES(pixels_and_metrics_change_in_place, KIND_COUNT)
{
    struct face_glyph moved = {.code = 'B', .left = -3, .advance = 7};
    struct redraw redraw = SAMPLE(each, placed(inked('A', 4, 6, 2), -1, 5), moved);
    redraw.wish.glyphs[1].advance = each == EARLY_NFTR ? 2 : 17;
    struct redrawn result = assert_redraws(redraw);
    ck_assert_uint_le(result.font->size, redraw.font->size);
    ck_assert_str_eq(result.warnings, "");
}

/* One code falls into the table, some into the scan, and the rest lie beyond every block. */
TEST_TIMES(new_glyphs_get_cells_widths_and_codes, KIND_COUNT)
{
    struct face wish = run_of(0xE0, 260, 5);
    wish.glyphs[0].code = 'H';
    struct redrawn result = assert_redraws(sample(each, wish));
    if (each >= BFN_DIRECT)
        assert_has(result.warnings, "sheets were added");
}

TEST_TIMES(cells_grow_to_the_right_downwards_and_on_top, KIND_COUNT)
{
    struct redrawn result = assert_redraws(
        SAMPLE(each, inked('A', 17, 3, 0), inked(0x105, 3, 5, 6), inked(0x106, 3, 5, -2)));
    assert_has(result.warnings, "x 13 to hold the new ink");
    assert_has(result.warnings, "may touch the line above");
    bool is_bfn = memcmp(result.font->bytes, "FONT", 4) == 0;
    assert_has(text_of("new/font/font.txt"), is_bfn ? "\nline_height: 10\n" : "\nline_height: 8\n");
    assert_has(text_of("new/font/font.txt"), "\nbaseline: 8\n");
}

TEST_TIMES(blank_margins_and_blank_glyphs_need_no_room, KIND_COUNT)
{
    struct face_glyph padded = {'A', 30, 30, -10, -10, 5, scratch(900, sizeof(struct rgba))};
    padded.pixels[12 * 30 + 13] = (struct rgba){255, 255, 255, 255};
    struct face_glyph space = {0xA0, .advance = 3, .pixels = padded.pixels};
    ck_assert_ptr_null(strstr(assert_redraws(SAMPLE(each, padded, space)).warnings, "grew"));
}

TEST_TIMES(a_glyph_larger_than_the_sheet_enlarges_it, KIND_COUNT - BFN_DIRECT)
{
    struct redrawn result =
        assert_redraws(SAMPLE(BFN_DIRECT + each, placed(inked('A', 130, 130, 0), 0, 9)));
    assert_has(result.warnings, "to 256 x 256");
}

TEST(sheets_get_larger_rather_than_more_than_255)
{
    assert_has(assert_redraws(sample(CTR_FFNT, run_of(0x100, 600, 5))).warnings,
               "from 16 x 16 to 32 x 16");
}

/* One blank sheet of each format that real fonts have, beyond those of the samples. */
static const struct {
    struct nintendo_style style;
    size_t size;
} formats[] = {
    {{"RFNT", WII, 0, 1, 32}, 512},        {{"RFNT", WII, 5, 1, 32}, 2048},
    {{"CFNT", CTR, 11, 1, 32}, 512},       {{"FFNT", WII_U, 12, 1, 128}, 8192},
    {{"FFNT", SWITCH, 0x1D, 1, 64}, 2048}, {{"FFNT", SWITCH, 0x0B, 1, 64}, 16384},
};

TEST_EACH(each_sheet_format_takes_new_sheets_and_larger_cells, formats)
{
    struct nintendo_style style = formats[each].style;
    style.texels = blob_zeros(formats[each].size);
    struct redraw redraw = {&format_nintendo_font, write_nintendo_font(face_sample(), style),
                            .wish = run_of(0x100, 260, 5)};
    redraw.font = assert_redraws(redraw).font;
    redraw.wish = (struct face)WISH(inked('A', 9, 11, -1));
    assert_redraws(redraw);
}

/* The sample ends with a scan of 61, E9 and F6. */
static struct redraw with_scan_entry(struct redraw redraw, uint32_t code, uint32_t index)
{
    struct blob *font = write_nintendo_font(face_sample(), styles[CFNT]);
    patch(font, font->size - 28, 4, 0xFFFF0000);
    patch(font, font->size - 14, 2, code);
    patch(font, font->size - 12, 2, index);
    redraw.font = font;
    return redraw;
}

/* The first is in a direct block, and the second in a table. */
TEST_TIMES(a_shared_bitmap_is_copied_for_the_edited_code, 3)
{
    static const struct {
        uint32_t index;
        uint32_t edited;
    } cases[] = {{1, '!'}, {2, 'A'}, {2, 'a'}};
    assert_redraws(
        with_scan_entry(SAMPLE(CFNT, inked(cases[each].edited, 5, 5, 0)), 'a', cases[each].index));
    assert_has(text_of(format("new/font/metrics/%04X.txt", cases[each].edited)), "\nindex: 8\n");
}

TEST(a_hidden_code_becomes_reachable)
{
    assert_redraws(with_scan_entry(SAMPLE(CFNT, inked('C', 5, 5, 0)), 'C', 5));
    assert_has(text_of("new/font/metrics/0043.txt"), "char: 'C'\n");
}

TEST(a_scan_out_of_order_is_sorted)
{
    struct redraw redraw = with_scan_entry(sample(CFNT, (struct face){.line_height = 9}), 0xFF, 5);
    assert_has(assert_redraws(redraw).warnings, "out of order");
}

TEST(of_a_repeated_code_the_entry_that_the_game_finds_stays)
{
    assert_redraws(with_scan_entry(sample(CFNT, run_of(0x100, 3, 5)), 0xE9, 5));
    assert_has(text_of("new/font/metrics/00E9.txt"), "\nindex: 6\n");
}

TEST(an_index_that_a_code_has_without_a_cell_is_not_given_away)
{
    assert_redraws(with_scan_entry(sample(CFNT, run_of(0x100, 3, 5)), 'a', 9));
    assert_has(text_of("new/font/metrics/0101.txt"), "\nindex: 10\n");
}

TEST(one_changed_glyph_touches_one_sheet)
{
    enum {
        DATA = 0x80,
        SHEET = 256
    };
    struct redraw redraw = SAMPLE(CFNT, inked('A', 6, 8, 0));
    const struct blob *font = assert_redraws(redraw).font;
    for (size_t sheet = 0; sheet < 4; sheet++) {
        size_t at = DATA + sheet * SHEET;
        ck_assert_int_eq(memcmp(font->bytes + at, redraw.font->bytes + at, SHEET) != 0, sheet == 1);
    }
}

TEST(gutters_stay_clear)
{
    struct face wish = run_of(0x100, 2, 5);
    wish.glyphs[0] = inked(0x100, 6, 8, 0);
    wish.glyphs[1] = inked(0x101, 6, 8, 0);
    assert_redraws(sample(CFNT, wish));
    struct image sheet = picture_of("new/font/atlas/004.png");
    for (int y = 0; y < 16; y++)
        for (int x = 0; x < 16; x++)
            ck_assert(colour_at(&sheet, x, y) == 0 || (x % 7 != 0 && x < 14 && y >= 1 && y <= 8));
    ck_assert_uint_ne(colour_at(&sheet, 13, 8), 0);
}

TEST_TIMES(kerning_is_replaced_removed_and_added, 3)
{
    static const struct face_pair pairs[] = {{'!', 'A', 3}, {'A', 'B', -300}, {'A', 0x105, -1}};
    struct redraw redraw = SAMPLE(CTR_FFNT + each, inked(0x105, 4, 4, 0));
    redraw.replaces_pairs = true;
    redraw.font = assert_redraws(redraw).font;
    ck_assert_ptr_null(memmem(redraw.font->bytes, redraw.font->size, "KRNG", 4));
    redraw.wish.pairs = pairs;
    redraw.wish.pair_count = COUNT_OF(pairs);
    ck_assert_int_eq(strstr(assert_redraws(redraw).warnings, "no 3DS font confirms") != NULL,
                     each == 0);
}

TEST(wrong_sizes_that_an_editor_left_are_put_right)
{
    struct redraw redraw = SAMPLE(CFNT, inked('A', 5, 5, 0));
    struct blob *font = write_nintendo_font(face_sample(), styles[CFNT]);
    patch(font, 0x0C, 4, 12345);
    patch(font, block_at(font, "TGLP") + 4, 4, 0x20);
    put_text(font, "tail");
    redraw.font = font;
    const struct blob *result = assert_redraws(redraw).font;
    ck_assert_mem_eq(result->bytes + result->size - 4, "tail", 4);
}

static int packed_advance(const struct blob *font, size_t index)
{
    const uint8_t *table = font->bytes + block_at(font, "HDWC") + 8;
    unsigned choice = table[0x10 + index / 4] >> (6 - index % 4 * 2) & 3;
    return choice < 3 ? table[choice] : table[load_u32le(table + 8) + index % 512];
}

TEST(a_pokemon_font_keeps_its_second_table_of_advances_in_step)
{
    struct face wish = run_of(0x100, 520, 5);
    wish.glyphs[0].advance = 30;
    wish.glyphs[1].advance = 4;
    wish.glyphs[512].advance = 20;
    struct redrawn result = assert_redraws(sample(POKEMON, wish));
    ck_assert_int_eq(packed_advance(result.font, 2), face_find(face_sample(), 'A')->advance);
    ck_assert_int_eq(packed_advance(result.font, 8), 30);
    ck_assert_int_eq(packed_advance(result.font, 9), 4);
    ck_assert_int_eq(packed_advance(result.font, 520), 6);
    assert_has(result.warnings, "no room for 1 of the new ones");
}

static const struct {
    int kind;
    struct face_glyph glyph;
    const char *words;
} limits[] = {
    {NFTR_1_BIT, {'A', 3, 3, .advance = 128}, "limit of 0 to 127"},
    {RFNT, {'A', 3, 3, .advance = 128}, "limit of 0 to 127"},
    {CFNT, {'A', 3, 3, .advance = 256}, "limit of 0 to 255"},
    {CFNT, {'A', 3, 3, .left = -129}, "limit of -128 to 127"},
    {CFNT, {'A', 256, 1}, "256 pixels wide, above the limit of 255"},
    {CFNT, {'A', 1, 256}, "limit of 255"},
    {CFNT, {'A', 1, 1, .top = -125}, "baseline to 131, above the limit of 127"},
    {RFNT, {'A', 1, 1, .top = -122}, "baseline to 128, above the limit of 127"},
    {CFNT, {0x10000, 3, 3}, "above FFFF"},
    {EARLY_NFTR, {'A', 5, 3, .advance = 4}, "make it at least 5"},
    {BFN_DIRECT, {'A', 3, 3, .left = -256}, "limit of -255 to"},
};

TEST_EACH(what_breaks_a_limit_is_refused, limits)
{
    struct face_glyph shape = limits[each].glyph;
    struct face_glyph glyph = inked(shape.code, shape.width, shape.height, shape.top);
    assert_refuses(SAMPLE(limits[each].kind, placed(glyph, shape.left, shape.advance)),
                   limits[each].words);
}

TEST(the_shared_font_must_fit_the_systems_memory)
{
    struct face wish = run_of(0x100, 60, 5);
    wish.glyphs[0] = inked(0x100, 200, 200, 0);
    assert_refuses(sample(DUMP, wish), "limit of 3350400");
}

TEST(only_ffnt_has_kerning_and_the_ds_has_a_signed_line_height)
{
    struct redraw redraw =
        sample(CFNT, (struct face){.pairs = face_sample()->pairs, .pair_count = 1});
    redraw.replaces_pairs = true;
    assert_refuses(redraw, "has no kerning");
    assert_refuses(sample(NFTR_1_BIT, (struct face){.line_height = 128}), "127");
}

static const struct {
    struct nintendo_style style;
    uint32_t code;
    const char *words;
} variants[] = {
    {{"RFNA", WII, 1, 1, 32}, 'A', "packed sheets"},
    {{"CFNT", CTR, 12, 1, 32}, 'A', "its sheets are ETC1"},
    {{"FFNT", SWITCH, 0x09, 1, 32, .selectors = "\2\2\2\3"}, 'A', "RG8 with swapped channels"},
    {{"CFNT", CTR, 8, 3, 32}, 0x100, "above 00FF"},
    {{"CFNT", CTR, 8, 2, 32}, 0x0410, "no code of Shift-JIS"},
    {{"CFNT", CTR, 8, 2, 32}, 0x81, "no code of Shift-JIS"},
};

TEST_EACH(other_variants_and_foreign_codes_are_refused_by_name, variants)
{
    struct nintendo_style style = variants[each].style;
    style.texels = style.selectors ? blob_zeros(2048) : NULL;
    struct redraw redraw = {&format_nintendo_font, write_nintendo_font(face_sample(), style),
                            .wish = WISH(inked(variants[each].code, 3, 3, 0))};
    assert_refuses(redraw, variants[each].words);
}

TEST(a_rotated_font_and_an_unknown_block_are_refused)
{
    struct redraw redraw = SAMPLE(NFTR_1_BIT, inked('A', 3, 3, 0));
    struct blob *font = write_nintendo_font(face_sample(), styles[NFTR_1_BIT]);
    redraw.font = font;
    font->bytes[block_at(font, "PLGC") + 0x0F] = 2;
    assert_refuses(redraw, "rotated or vertical");
    font->bytes[block_at(font, "PLGC") + 0x0F] = 0;
    font->bytes[0x0E]++;
    put_text(font, "ARTX");
    put_number(font, 4, 8);
    assert_refuses(redraw, "a block that it does not know");
}

/* Sheets of noise put levels of all kinds into the blocks that cells share. */
TEST(bc4_loses_no_more_than_it_says)
{
    struct nintendo_style style = {"FFNT", WII_U, 12, 1, 128, .texels = noise(8192, 1)};
    struct face_glyph glyph = inked('A', 6, 8, 0);
    for (int i = 0; i < 48; i++)
        glyph.pixels[i] = (struct rgba){255, 255, 255, (uint8_t)(i * 37)};
    struct redraw redraw = {&format_nintendo_font, write_nintendo_font(face_sample(), style),
                            .wish = WISH(glyph), .is_lossy = true};
    struct redrawn result = assert_redraws(redraw);
    ck_assert_int_gt(result.colour_tolerance, 0);
    ck_assert_int_le(result.neighbour_tolerance, 26);
    assert_has(result.warnings,
               format("edited glyphs changed by up to %d of", result.colour_tolerance));
    int changed_blocks = 0;
    for (size_t at = 0x2000; at < 0x4000; at += 8)
        changed_blocks += memcmp(result.font->bytes + at, redraw.font->bytes + at, 8) != 0;
    ck_assert_int_le(changed_blocks, 9);

    redraw.wish = (struct face)WISH(inked('A', 9, 8, 0));
    assert_has(assert_redraws(redraw).warnings, "as every cell has moved");
}

TEST(a_bfn_that_draws_ascii_in_full_width_takes_no_narrow_code)
{
    struct face *face = face_sample();
    for (int i = 0; i < face->glyph_count; i++)
        face->glyphs[i].code = 0x8260 + (uint32_t)i;
    struct bfn_style style = {.encoding = 2, .method = 3, .format = 1, .sheet_side = 32};
    struct redraw redraw = {&format_nintendo_bfn, write_bfn(face, style),
                            .wish = WISH(inked('A', 3, 3, 0))};
    assert_refuses(redraw, "edit the full-width letter");
}
