/* The checker of the games' rules must fail on Westwood, Redguard, EA and Retro fonts spoilt on
 * purpose. */
#include "generators/fonts.h"
#include "loader_rules/retro_font.h"
#include "support/test.h"

enum kind {
    V2,
    V3,
    V4,
    FONT,
    FON,
    REDGUARD,
    FFN_100,
    FFN_356,
    FFN_414,
    RETRO,
    TXTR,
    KIND_COUNT
};

/* Where the parts of the sample fonts are. */
enum {
    CODES = 0xF7,
    V4_ROWS = 20 + 3 * CODES,
    FON_A = 16 + 20 * ('A' + 1),
    FBMP = 64 + 8 + 768 + 8,
    FFN_100_BITMAP = 128,
    FFN_356_BITMAP = 240,
    RETRO_RECORDS = 53,
    RETRO_PAIRS = RETRO_RECORDS + 8 * 46 + 4
};

static struct blob *write_kind(enum kind kind)
{
    static const int ea_versions[] = {100, 356, 414};
    const struct face *face = face_sample();
    if (kind <= V4)
        return write_westwood_font(face, 2 + (int)kind);
    if (kind == FONT)
        return write_westwood_unicode_font(face);
    if (kind == FON)
        return write_blade_runner_font(face);
    if (kind == REDGUARD)
        return write_redguard_font(face);
    if (kind <= FFN_414)
        return write_ea_font(face, ea_versions[kind - FFN_100]);
    struct retro_font files = write_retro_font(face, (struct retro_style){2, 0, 7});
    return kind == RETRO ? files.font : files.texture;
}

static struct verdict check_kind(enum kind kind, const struct blob *file)
{
    if (kind < RETRO)
        return rules_check(file->bytes, file->size);
    const struct blob *font = kind == RETRO ? file : write_kind(RETRO);
    const struct blob *texture = kind == TXTR ? file : write_kind(TXTR);
    return rules_check_retro_pair(font->bytes, font->size, texture->bytes, texture->size);
}

TEST_TIMES(a_sound_font_passes_and_is_counted, KIND_COUNT)
{
    struct verdict verdict = check_kind((enum kind)each, write_kind((enum kind)each));
    ck_assert_str_eq(verdict.fault, "");
    ck_assert_uint_eq(verdict.fonts, 1);
}

static const struct {
    enum kind kind;
    unsigned at, size;
    int64_t value;
    const char *fault;
} spoilings[] = {
    {V2, 0, 2, 0x200, "size field"},
    {V2, 0x103, 1, 9, "wider than 8"},
    {V2, 2 + 2 * 'A', 2, 0x7000, "glyph 41 lies outside"},
    {V3, 0, 2, 100, "size field"},
    {V3, 0x0A, 2, 20, "does not follow its widths"},
    {V3, 0x11, 1, 0x7F, "last code"},
    {V3, 0x12, 1, 7, "below the line"},
    {V3, 0x12, 1, 128, "taller than 127"},
    {V3, 20 + 2 * 'A', 2, 30, "glyph 41 lies outside"},
    {V4, 0x08, 2, 20 + 2 * 257, "1 to 256 glyphs"},
    {V4, V4_ROWS + 2 * 'A', 1, 3, "glyph 41 ends below"},
    {V4, V4_ROWS + 2 * CODES, 1, 16, "index above 15"},
    {FONT, 0x0C, 4, 9, "smaller than its rows"},
    {FONT, 0x14, 4, 9, "run past its end"},
    {FONT, 0x14, 4, 65536, "more than 65535"},
    {FONT, 0x1C + 2 * 'Z', 2, 9, "005A has no record"},
    {FONT, 0x2001C, 1, 25, "wider than its rows"},
    {FON, 4, 4, 2, "largest width"},
    {FON, FON_A + 4, 4, 3, "outside the line"},
    {FON, FON_A + 16, 4, 9000, "past the pixels"},
    {FON, 16 + 8, 4, 101, "side above 100"},
    {REDGUARD, 0x36, 1, 33, "start at code 32"},
    {REDGUARD, 0x38, 1, 3, "do not fill FBMP"},
    {REDGUARD, 0x39, 1, 1, "more than 256"},
    {REDGUARD, 64, 1, 'X', "lacks its palette"},
    {REDGUARD, 64 + 4, 4, 100000, "do not lead to END"},
    {REDGUARD, FBMP, 4, 1, "disabled"},
    {REDGUARD, FBMP + 6, 1, 0, "no pixels"},
    {FFN_100, 18, 1, 128, "above 127"},
    {FFN_100, 32, 2, 31, "no space"},
    {FFN_100, 32 + 2 * 11, 2, 'Z', "out of order"},
    {FFN_100, 32 + 2 * 11 + 6, 2, 3, "outside the bitmap"},
    {FFN_100, 28, 4, FFN_100_BITMAP + 4, "multiple of 16"},
    {FFN_100, 10, 2, 9, "not last"},
    {FFN_100, FFN_100_BITMAP + 4, 2, 47, "no multiple of 8"},
    {FFN_100, FFN_100_BITMAP + 6, 2, 9, "runs past its end"},
    {FFN_356, 12, 4, 8, "touches another"},
    {FFN_356, 0x24, 4, 9, "two line heights"},
    {FFN_356, 0x44, 4, 0x3F800000, "texel size"},
    {FFN_356, 128 + 2 * 12 + 11, 1, 0, "not its own"},
    {FFN_356, 128 + 4 * 12 + 11, 1, 0, "no record owns"},
    {FFN_356, 128 + 8 * 12, 4, 4, "does not end before"},
    {FFN_356, FFN_356_BITMAP + 1, 3, 20, "link"},
    {FFN_414, 128 + 3 * 16 + 12, 2, 0, "wrong index"},
    {RETRO, RETRO_RECORDS + 42, 4, 0, "0020 has the wrong first pair"},
    {RETRO, RETRO_RECORDS + 2 * 46 + 42, 4, 1, "0041 has the wrong first pair"},
    {RETRO, RETRO_PAIRS - 4, 4, 4, "run past its end"},
    {RETRO, RETRO_PAIRS, 2, 'V', "not grouped"},
    {RETRO, RETRO_RECORDS + 46 + 30, 4, 5, "half a texel"},
    {TXTR, 0, 4, 1, "not C4 or C8"},
    {TXTR, 4, 2, 1032, "above 1024"},
    {TXTR, 6, 2, 12, "no multiple of 8"},
    {TXTR, 6, 2, 8, "half a texel"},
    {TXTR, 6, 2, 64, "run past its end"},
    {TXTR, 8, 4, 0, "no mip level"},
};

TEST_EACH(a_spoilt_font_breaks_its_rule, spoilings)
{
    struct blob *file = write_kind(spoilings[each].kind);
    patch(file, spoilings[each].at, spoilings[each].size, spoilings[each].value);
    struct verdict verdict = check_kind(spoilings[each].kind, file);
    assert_has(verdict.fault, spoilings[each].fault);
}

TEST(too_many_or_too_large_breaks_a_rule)
{
    struct blob *many = write_ea_font(face_patterned(256, 4), 100);
    struct verdict verdict = check_kind(FFN_100, many);
    assert_has(verdict.fault, "256 records or more");
    struct blob *tall = write_ea_font(face_patterned(200, 20), 100);
    tall->bytes[3] = 'P';
    verdict = check_kind(FFN_100, tall);
    assert_has(verdict.fault, "above 256 a side");
}

TEST(retro_glyphs_that_are_too_close_break_a_rule)
{
    struct blob *font = write_kind(RETRO);
    uint8_t *second = font->bytes + RETRO_RECORDS + (size_t)3 * 46;
    const uint8_t *first = second - 46;
    memcpy(second + 2, first + 2, 40);
    struct blob *foot = blob_new(BIG);
    put_float(foot, 6.5 / 16);
    memcpy(second + 14, foot->bytes, 4);
    patch(font, RETRO_RECORDS + 3 * 46 + 34, 4, 5);
    struct verdict verdict = check_kind(RETRO, font);
    assert_has(verdict.fault, "less than two texels apart");
}
