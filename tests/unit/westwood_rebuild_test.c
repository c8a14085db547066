/* The writers of fonts whose glyphs lie by themselves: Westwood's, and Redguard's. */
#include "generators/fonts.h"
#include "support/redraw.h"
#include "support/test.h"

extern const struct format format_westwood_font, format_westwood_cell_font,
    format_westwood_unicode_font, format_westwood_blade_runner_font, format_redguard_font;

enum kind {
    V3,
    V4,
    BLADE_RUNNER,
    FONT,
    REDGUARD,
    V2,
    KIND_COUNT
};

static struct redraw sample(int kind, struct face wish)
{
    const struct face *face = face_sample();
    switch (kind) {
    case V2:
        return (struct redraw){&format_westwood_cell_font, write_westwood_font(face, 2),
                               .wish = wish};
    case BLADE_RUNNER:
        return (struct redraw){&format_westwood_blade_runner_font, write_blade_runner_font(face),
                               .wish = wish};
    case FONT:
        return (struct redraw){&format_westwood_unicode_font, write_westwood_unicode_font(face),
                               .wish = wish};
    case REDGUARD:
        return (struct redraw){&format_redguard_font, write_redguard_font(face), .wish = wish};
    default:
        return (struct redraw){&format_westwood_font, write_westwood_font(face, 3 + kind),
                               .wish = wish};
    }
}

#define SAMPLE(kind, ...) sample(kind, (struct face)WISH(__VA_ARGS__))

TEST_TIMES(no_change_gives_the_same_bytes, KIND_COUNT)
{
    struct redraw redraw = sample(each, (struct face){0});
    struct redrawn result = assert_redraws(redraw);
    assert_same_bytes(result.font, redraw.font);
    redraw.wish.line_height = 8;
    result = assert_redraws(redraw);
    assert_same_bytes(result.font, redraw.font);
}

TEST_TIMES(one_new_pixel_is_patched_in_place, KIND_COUNT)
{
    struct face_glyph glyph = *face_find(face_sample(), 'A');
    glyph.pixels[0] = (struct rgba){0};
    struct redraw redraw = SAMPLE(each, glyph);
    struct redrawn result = assert_redraws(redraw);
    ck_assert_uint_eq(result.font->size, redraw.font->size);
    int differing = 0;
    for (size_t i = 0; i < result.font->size; i++)
        differing += result.font->bytes[i] != redraw.font->bytes[i];
    ck_assert_int_eq(differing, each == BLADE_RUNNER ? 2 : 1);
    ck_assert_str_eq(result.warnings, "");
}

TEST_TIMES(glyphs_grow_shrink_move_and_are_added, V2)
{
    struct face_glyph moved = {'V', .left = 2, .top = 0, .advance = 12};
    struct redrawn result = assert_redraws(SAMPLE(
        each, placed(inked(' ', 0, 0, 0), 0, 9), inked('A', 13, 8, 0), inked('B', 1, 1, 7),
        inked('C', 5, 5, 1), moved, placed(inked('a', 3, 3, 2), 2, 9), inked(0xFD, 7, 6, 2)));
    ck_assert_str_eq(result.warnings, "");
    assert_has(text_of("new/font/font.txt"), "\nline_height: 8\n");
    assert_redraws(sample(each, run_of(0x30, 0xCF, 7)));
}

TEST_TIMES(a_shared_bitmap_is_copied, KIND_COUNT)
{
    struct face_glyph glyph = *face_find(face_sample(), 'A');
    glyph.pixels[0] = (struct rgba){0};
    struct redraw redraw = SAMPLE(each, glyph);
    struct blob *font = blob_of(redraw.font->bytes, redraw.font->size);
    static const struct {
        size_t at, size;
    } tables[] = {[V3] = {20, 2},
                  [V4] = {20, 2},
                  [BLADE_RUNNER] = {36, 20},
                  [FONT] = {0x1C, 2},
                  [V2] = {2, 2}};
    size_t size = tables[each].size;
    /* `V` is as large as `A`. Redguard cannot share, and so shows that the rest is sound. */
    memmove(font->bytes + tables[each].at + 'V' * size, font->bytes + tables[each].at + 'A' * size,
            size);
    redraw.font = font;
    assert_redraws(redraw);
}

static const int with_a_line[] = {V2, V3, V4, BLADE_RUNNER, FONT};

TEST_EACH(ink_outside_the_line_adds_rows, with_a_line)
{
    struct redrawn result = assert_redraws(SAMPLE(with_a_line[each], inked('B', 7, 11, -2)));
    bool is_cell = with_a_line[each] == FONT;
    assert_has(result.warnings, is_cell ? "24 x 8 to 24 x 11" : "from 8 to 11 rows");
    assert_has(text_of("new/font/font.txt"),
               is_cell ? "\nline_height: 10\n" : "\nline_height: 11\n");
}

TEST_TIMES(the_line_height_is_set_as_far_as_the_ink_allows, KIND_COUNT)
{
    struct redrawn taller = assert_redraws(sample(each, (struct face){.line_height = 20}));
    struct redraw back = sample(each, (struct face){.line_height = 8});
    const struct blob *first = back.font;
    back.font = taller.font;
    struct redrawn result = assert_redraws(back);
    assert_same_bytes(result.font, first);
    if (each != FONT && each != REDGUARD)
        assert_refuses(sample(each, (struct face){.line_height = 7}), "limit of 8 to ");
    assert_refuses(sample(each, (struct face){.line_height = 5000}), "line height of 5000");
}

TEST_TIMES(kerning_is_refused, KIND_COUNT)
{
    struct redraw redraw = sample(each, *face_sample());
    redraw.wish.glyph_count = 0;
    redraw.replaces_pairs = true;
    assert_refuses(redraw, "has no kerning");
}

static const struct {
    enum kind kind;
    uint32_t code;
    int width, height, left, advance;
    const char *words;
} refusals[] = {
    {V2, 0x80, 4, 4, 0, 8, "above 007F"},
    {V2, 'A', 4, 4, 0, 5, "give all 128 glyphs the same new advance"},
    {V3, 0x100, 4, 4, 0, 5, "above 00FF"},
    {V3, 'A', 4, 4, -1, 5, "`left` at least 0"},
    {V3, 'A', 4, 4, 2, 5, "make it at least 6"},
    {V3, 'A', 4, 4, 0, 256, "limit of 0 to 255"},
    {V4, 'A', 4, 128, 0, 5, "limit of 127"},
    {FONT, 0x10000, 4, 4, 0, 5, "above FFFF"},
    {FONT, 'A', 4, 4, 0, 4, "make it at least 5"},
    {BLADE_RUNNER, 0xFF, 4, 4, 0, 5, "above 00FE"},
    {BLADE_RUNNER, 'A', 101, 4, 0, 102, "limit of 1 to 101"},
    {REDGUARD, 0x1F, 4, 4, 0, 5, "below 0020"},
    {REDGUARD, 0x100, 4, 4, 0, 5, "above 00FF"},
    {REDGUARD, ' ', 0, 0, 0, 3, "limit of 7 to"},
    {REDGUARD, 'A', 4, 4, 0, 4, "make it at least 5"},
};

TEST_EACH(what_cannot_be_stored_is_refused_with_its_limit, refusals)
{
    struct face_glyph glyph =
        placed(inked(refusals[each].code, refusals[each].width, refusals[each].height, 0),
               refusals[each].left, refusals[each].advance);
    struct redrawn result =
        assert_refuses(SAMPLE((int)refusals[each].kind, glyph), refusals[each].words);
    ck_assert_uint_eq(result.refused_code, glyph.code);
}

TEST(a_font_stays_within_64_kb_by_dropping_old_bitmaps)
{
    struct redrawn full = assert_redraws(sample(V4, run_of(0x20, 100, 24)));
    struct redraw again = sample(V4, run_of(0x20, 100, 23));
    again.font = full.font;
    ck_assert_uint_lt(assert_redraws(again).font->size, full.font->size);
    struct redrawn refused = assert_refuses(sample(V4, run_of(0x20, 224, 24)), "limit of 65535");
    ck_assert_uint_eq(refused.refused_code, 0x20 + (65535 - 20 - 5 * 256) / (24 * 25));
}

TEST(a_line_of_no_height_grows_to_hold_every_glyph)
{
    struct blob *font = write_westwood_font(face_sample(), 3);
    patch(font, 0x12, 1, 0);
    struct redrawn result = assert_redraws(
        (struct redraw){&format_westwood_font, font, .wish = WISH(inked('A', 3, 3, 0))});
    assert_has(result.warnings, "from 0 to 8 rows");
}

TEST(version_4_keeps_to_the_colour_table)
{
    struct face_glyph glyph = inked('A', 4, 4, 0);
    glyph.pixels[0] = (struct rgba){140, 140, 140, 255};
    assert_refuses(SAMPLE(V4, glyph), "palette index 24");
}

TEST(what_only_some_games_mind_is_a_warning)
{
    struct redraw redraw = SAMPLE(V3, inked('\n', 4, 4, 0), inked(0xFF, 15, 4, 0));
    ck_assert_str_eq(assert_redraws(redraw).warnings, "");
    redraw.name = "NEW8P.FNT";
    assert_has(assert_redraws(redraw).warnings, "Dune II");
    const char *warnings =
        assert_redraws(SAMPLE(V4, inked('\n', 4, 4, 0), inked(0xFF, 15, 4, 0))).warnings;
    assert_has(warnings, "never draws code 000A");
    assert_has(warnings, "maximum width grew from 6 to 16");
    ck_assert(!strstr(warnings, "Dune II"));
}

TEST(a_cell_font_takes_a_new_width_from_all_its_glyphs)
{
    assert_has(assert_redraws(sample(V2, run_of(0, 128, 5))).warnings, "from 8 to 6");
    assert_refuses(sample(V2, run_of(0, 128, 8)), "limit of 1 to 8");
}

TEST(a_unicode_font_widens_its_records_and_keeps_its_stray_byte)
{
    struct redraw redraw = SAMPLE(FONT, inked(0x4E00, 25, 8, 0));
    redraw.font = write_westwood_unicode_font(face_sample());
    put_text((struct blob *)redraw.font, "\n");
    struct redrawn result = assert_redraws(redraw);
    assert_has(result.warnings, "to 32 x 8");
    ck_assert_uint_eq(result.font->size, 0x2001C + 9 * 33 + 1);
    ck_assert_int_eq(result.font->bytes[result.font->size - 1], '\n');
    assert_redraws(sample(FONT, run_of(0x400, 300, 8)));
}

TEST(a_redguard_space_follows_the_exclamation_mark_only_where_it_must)
{
    ck_assert_str_eq(assert_redraws(SAMPLE(REDGUARD, inked('!', 2, 6, 0))).warnings, "");
    assert_has(text_of("new/font/metrics/0020.txt"), "\nadvance: 7\n");
    assert_has(assert_redraws(SAMPLE(REDGUARD, inked('!', 9, 6, 0))).warnings, "from 7 to 11");
}

TEST(unfilled_blade_runner_records_are_no_damage_and_can_be_filled)
{
    struct face *face = face_sample();
    face->glyphs[7] = (struct face_glyph){0xF6, .advance = 3};
    struct blob *font = write_blade_runner_font(face);
    memset(font->bytes + 16 + (size_t)20 * 0xF0, 0x77, (size_t)20 * 8);
    struct redraw redraw = SAMPLE(BLADE_RUNNER, inked(0xE9, 9, 3, 0));
    redraw.font = font;
    assert_redraws(redraw);
    assert_has(text_of("new/font/font.txt"), "\nunfilled_records: 8\n");
    redraw.wish.glyphs[0].code = 0xF2;
    assert_redraws(redraw);
    ck_assert_ptr_null(strstr(text_of("new/font/font.txt"), "unfilled"));
}

TEST(a_glyph_whose_offset_leads_into_the_header_is_not_painted_there)
{
    const size_t offset_table = 0x14;
    struct blob *font = write_westwood_font(face_sample(), 3);
    const uint8_t *rows = font->bytes + load_u16le(font->bytes + 0x0C) + (size_t)2 * 'A';
    int width = font->bytes[load_u16le(font->bytes + 0x08) + 'A'];
    struct redraw redraw = SAMPLE(V3, placed(inked('A', width, rows[1], rows[0]), 0, width));
    patch(font, offset_table + (size_t)2 * 'A', 2, 1);
    redraw.font = font;
    assert_redraws(redraw);
}
