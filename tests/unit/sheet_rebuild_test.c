/* The writers of fonts whose glyphs are rectangles in one sheet: EA's FFN, and Retro's FONT. */
#include "generators/fonts.h"
#include "generators/packers.h"
#include "generators/pictures.h"
#include "support/redraw.h"
#include "support/test.h"

extern const struct format format_ea_font, format_retro_font;

static const struct {
    int ea_version;
    struct retro_style retro;
} kinds[] = {
    {100},
    {200},
    {356},
    {414},
    {.retro = {0, 0, 7}},
    {.retro = {1, 1, 7}},
    {.retro = {2, 1, 7}},
    {.retro = {3, 3, 7}},
    {.retro = {4, 2, 7}},
    {.retro = {4, 4, 7, .has_wide_id = true}},
    {.retro = {5, 8, 7}},
    {.retro = {5, 2, 7, .is_eight_bit = true}},
};

enum {
    FFN_100,
    FFN_356 = 2,
    FFN_414,
    PRIME = 6,
    ECHOES = 8
};

static struct redraw sample(int kind, struct face wish)
{
    if (kinds[kind].ea_version)
        return (struct redraw){&format_ea_font,
                               write_ea_font(face_sample(), kinds[kind].ea_version), .wish = wish};
    struct retro_font files = write_retro_font(face_sample(), kinds[kind].retro);
    return (struct redraw){&format_retro_font, files.font, files.texture, wish};
}

#define SAMPLE(kind, ...) sample(kind, (struct face)WISH(__VA_ARGS__))

static struct redraw with_pairs(struct redraw redraw, const struct face_pair *pairs, int count)
{
    redraw.replaces_pairs = true;
    redraw.wish.pairs = pairs;
    redraw.wish.pair_count = count;
    return redraw;
}

TEST_EACH(saying_what_the_font_says_gives_the_same_bytes, kinds)
{
    struct redraw redraw = sample(each, (struct face){0});
    struct redrawn result = assert_redraws(redraw);
    assert_same_bytes(result.font, redraw.font);
    ck_assert_ptr_null(result.texture);

    const struct face *face = face_sample();
    redraw = with_pairs(SAMPLE(each, *face_find(face, 'B')), face->pairs, each == FFN_100 ? 0 : 3);
    result = assert_redraws(redraw);
    assert_same_bytes(result.font, redraw.font);
    if (redraw.texture)
        assert_same_bytes(result.texture, redraw.texture);
}

TEST_EACH(a_glyph_that_fits_stays_in_its_rectangle, kinds)
{
    struct redraw redraw = SAMPLE(each, inked('A', 5, 4, 1),
                                  (struct face_glyph){'B', .left = -2, .top = -3, .advance = 30});
    struct redrawn result = assert_redraws(redraw);
    ck_assert_uint_eq(result.font->size, redraw.font->size);
    ck_assert_str_eq(result.warnings, "");
}

TEST_EACH(glyphs_grow_and_are_added_anywhere, kinds)
{
    struct redrawn result = assert_redraws(SAMPLE(
        each, inked(0x10, 3, 3, 0), inked('A', 120, 30, -9), inked('C', 5, 5, 1),
        inked('V', 0, 0, 0), inked('_', 6, 1, 9), inked(0xA0, 0, 0, 9), inked(0xFF, 7, 6, 2)));
    assert_has(result.warnings, " grew from ");
    assert_redraws(sample(each, each == FFN_100 ? run_of(0x30, 200, 9) : run_of(0x400, 300, 9)));
}

TEST_EACH(pairs_are_replaced_and_removed, kinds)
{
    static const struct face_pair pairs[] = {
        {'!', 'V', 4}, {'C', 'A', -3}, {'C', 'C', 1}, {'V', 'A', -128}, {0x99, 'a', 2}};
    struct redraw added = with_pairs(SAMPLE(each, inked('C', 5, 5, 1)), pairs, COUNT_OF(pairs));
    ck_assert((strstr(assert_redraws(added).warnings, "may ignore it") != NULL) ==
              (each == FFN_100));
    assert_redraws(with_pairs(sample(each, (struct face){0}), NULL, 0));
}

TEST_EACH(the_line_height_is_set, kinds)
{
    assert_redraws(sample(each, (struct face){.line_height = 21}));
    assert_refuses(sample(each, (struct face){.line_height = 2000}), "line height of 2000");
}

TEST(a_tall_texture_is_widened_and_filled_without_waste)
{
    const uint8_t *texture = assert_redraws(sample(PRIME, run_of(0x400, 300, 30))).texture->bytes;
    ck_assert_uint_gt(load_u16be(texture + 4), 96);
    ck_assert_uint_lt((uint64_t)load_u16be(texture + 4) * load_u16be(texture + 6),
                      300 * 32 * 32 * 120 / 100);
}

TEST(a_shared_rectangle_is_left_to_the_other_glyph)
{
    struct blob *font = write_ea_font(face_sample(), 100);
    memcpy(font->bytes + 32 + (size_t)4 * 11 + 2, font->bytes + 32 + (size_t)2 * 11 + 2, 6);
    assert_redraws((struct redraw){&format_ea_font, font, .wish = WISH(inked('A', 3, 3, 0))});

    struct retro_font files = write_retro_font(face_sample(), kinds[PRIME].retro);
    uint8_t *records = files.font->bytes + 53;
    memcpy(records + (size_t)4 * 46 + 2, records + (size_t)2 * 46 + 2, 40);
    struct redrawn result = assert_redraws(
        (struct redraw){&format_retro_font, files.font, files.texture, WISH(inked('A', 3, 3, 0))});
    ck_assert(memcmp(result.font->bytes + 53 + (size_t)2 * 46, records + (size_t)2 * 46, 18) != 0);
}

TEST(outlines_and_coverage_reach_their_own_bits)
{
    static const struct retro_style styles[] = {{2, 1, 7}, {3, 3, 7}, {5, 8, 7}, {4, 4, 7}};
    for (size_t i = 0; i < COUNT_OF(styles); i++) {
        struct face wish = run_of('A', 40, 4);
        for (int k = 0; k < wish.glyph_count; k++)
            wish.glyphs[k].pixels[1] = styles[i].mode == 4 ? (struct rgba){255, 255, 255, 170}
                                                           : (struct rgba){0, 0, 0, 255};
        struct retro_font files = write_retro_font(face_sample(), styles[i]);
        assert_redraws((struct redraw){&format_retro_font, files.font, files.texture, wish});
    }
}

TEST(a_padded_font_keeps_its_glyphs_apart)
{
    struct blob *font = write_ea_font(&(struct face){"", 8, 6, face_sample()->glyphs + 0, 3}, 356);
    patch(font, 12, 4, 8);
    patch(font, 128 + 12 + 2, 1, 2);
    assert_redraws((struct redraw){&format_ea_font, font, .wish = run_of('0', 60, 5)});
}

TEST(unsorted_records_are_sorted_with_their_pairs)
{
    struct face *face = face_sample();
    struct face_glyph first = face->glyphs[2];
    face->glyphs[2] = face->glyphs[4];
    face->glyphs[4] = first;
    assert_redraws((struct redraw){&format_ea_font, write_ea_font(face, 356),
                                   .wish = WISH(inked('B', 3, 3, 0))});
}

static const struct {
    int kind;
    uint32_t code;
    int width, top, advance;
    const char *words;
} refusals[] = {
    {FFN_100, 0x105, 4, 0, 5, "above 00FF"},
    {FFN_356, 0x10000, 4, 0, 5, "above FFFF"},
    {FFN_356, 'A', 4, 0, 128, "advance of glyph 0041 is 128"},
    {FFN_414, 'A', 256, 0, 300, "width of glyph 0041 is 256"},
    {FFN_414, 'A', 4, -129, 300, "top of glyph 0041 is -129"},
    {PRIME, 0x10000, 4, 0, 5, "above FFFF"},
    {PRIME, 'A', 1023, 0, 1024, "texture of 1024 x 1024"},
    {ECHOES, 'A', 4, 0, 132, "limit of -124 to 131"},
};

TEST_EACH(what_cannot_be_stored_is_refused_with_its_limit, refusals)
{
    struct face_glyph glyph =
        placed(inked(refusals[each].code, refusals[each].width, 4, refusals[each].top), 0,
               refusals[each].advance);
    struct redrawn result =
        assert_refuses(SAMPLE(refusals[each].kind, glyph), refusals[each].words);
    ck_assert_uint_eq(result.refused_code, glyph.code);
}

TEST(version_100_stays_below_256_records)
{
    assert_redraws(sample(FFN_100, run_of(1, 255, 2)));
    ck_assert_uint_eq(
        assert_refuses(sample(FFN_100, run_of(0, 256, 2)), "limit of 255").refused_code, 0xFF);
}

TEST(a_shift_jis_font_takes_only_its_codes)
{
    struct blob *font = write_ea_font(face_sample(), 356);
    patch(font, 12, 4, 2 << 16);
    assert_redraws((struct redraw){&format_ea_font, font, .wish = WISH(inked(0x82A0, 3, 3, 0))});
    assert_refuses((struct redraw){&format_ea_font, font, .wish = WISH(inked(0x0105, 3, 3, 0))},
                   "no code of Shift-JIS");
}

TEST(a_playstation_font_uses_spare_room_but_never_grows)
{
    struct blob *font = write_ea_font(face_sample(), 100);
    font->bytes[3] = 'P';
    assert_redraws((struct redraw){&format_ea_font, font, .wish = WISH(inked('C', 5, 8, 0))});
    assert_refuses((struct redraw){&format_ea_font, font, .wish = run_of('C', 9, 6)},
                   "video memory");
}

TEST(pairs_that_the_game_would_miss_are_refused)
{
    struct redraw wide = SAMPLE(FFN_356, inked(0x105, 3, 3, 0));
    assert_refuses(with_pairs(wide, &(struct face_pair){'A', 0x105, 1}, 1), "limit of 00FF");
    assert_refuses(with_pairs(wide, &(struct face_pair){'A', 'Z', 1}, 1), "no glyph 005A");
    assert_refuses(with_pairs(wide, &(struct face_pair){'A', 'B', 128}, 1), "-128 to 127");
    assert_redraws(
        with_pairs(SAMPLE(FFN_414, inked(0x105, 3, 3, 0)), &(struct face_pair){'A', 0x105, 1}, 1));

    struct face_pair *pairs = scratch(32768, sizeof *pairs);
    for (uint32_t i = 0; i < 32768; i++)
        pairs[i] = (struct face_pair){i, 'A', 1};
    assert_refuses(with_pairs(wide, pairs, 256), "limit of 255");
    assert_refuses(with_pairs(sample(PRIME, (struct face){0}), pairs, 32768), "limit of 32767");
}

TEST(a_packed_bitmap_takes_new_metrics_but_no_pixels)
{
    const struct blob *plain = write_ea_font(face_sample(), 200);
    size_t at = load_u32le(plain->bytes + 28);
    struct blob *font = blob_of(plain->bytes, at + 16);
    font->bytes[at] |= 0x80;
    put_blob(font, pack_ea(blob_of(plain->bytes + at + 16, plain->size - at - 16), 0x10));
    assert_redraws((struct redraw){&format_ea_font, font, .wish = WISH({'A', .advance = 3})});
    assert_refuses((struct redraw){&format_ea_font, font, .wish = WISH(inked('A', 3, 3, 0))},
                   "packed with RefPack");
}

TEST(a_texture_gets_exactly_one_level_and_an_unknown_mode_no_pixels)
{
    struct retro_font files = write_retro_font(face_sample(), kinds[PRIME].retro);
    struct redraw redraw = {&format_retro_font, files.font, files.texture,
                            WISH(inked('A', 3, 3, 0))};
    patch(files.texture, 8, 4, 0);
    assert_redraws(redraw);
    patch(files.texture, 8, 4, 2);
    assert_has(assert_redraws(redraw).warnings, "mip levels were left out");
    patch(files.font, 45, 4, 6);
    assert_refuses(redraw, "mode 6");
}
