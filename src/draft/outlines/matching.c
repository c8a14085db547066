#include "draft/outlines/matching.h"

#include <math.h>
#include <unicase.h>
#include <unictype.h>

enum {
    SHARPENED_UP_TO = 20, /* the height of capitals */
    PHASES = 4
};

static const char32_t latin_witnesses[] = U"BKMRSaeghknst";

static double compare_letters(const struct font_measurements *measures, struct pool *pool,
                              const struct match *match, const char32_t *reference_letters)
{
    double sum = 0;
    int count = 0;
    for (const char32_t *at = reference_letters; *at; at++) {
        uint32_t character = *at;
        if (match->size != SIZE_WIDE &&
            font_case_of(measures, character) != (enum letter_case)match->size)
            continue;
        bool as_capital = measures->has_only_capitals || measures->has_small_capitals;
        uint32_t traced = as_capital ? uc_toupper(character) : character;
        struct glyph_shape own;
        struct shape ink;
        double advance;
        if (!glyph_shapes_get(&measures->glyphs, pool, character, &own) ||
            !match_trace(match, pool, traced, 0, &ink, &advance))
            continue;
        double off = span_middle(shape_span(own.ink, 0, 0)) - span_middle(shape_span(ink, 0, 0));
        match_trace(match, pool, traced, off, &ink, &advance);
        /* Too heavy a face covers all of a letter, and would win by that. */
        double areas[] = {shape_area(own.ink), shape_area(ink)};
        sum += dice_coefficient(own.ink, ink) *
               sqrt(fmin(areas[0], areas[1]) / fmax(1, fmax(areas[0], areas[1])));
        count++;
    }
    return count > 0 ? sum / count : 0;
}

/* Both cases are judged together, so that they come from one face. Overlap alone hardly sees
 * serifs, or the blur of much added weight. */
static double judge(const struct font_measurements *measures, struct pool *pool,
                    const struct match *match)
{
    bool differs_in_serifs =
        typeface_proportions(match->face, CASE_CAPITAL).has_serifs != font_has_serifs(measures);
    double penalty = differs_in_serifs ? 0.06 : 0;
    double likeness = match->size == SIZE_WIDE
                          ? compare_letters(measures, pool, match, WIDE_REFERENCE_LETTERS)
                          : 0;
    if (likeness > 0)
        return likeness - penalty;
    struct match capital = match_fit(measures, pool, match->face, SIZE_CAPITAL);
    struct match small = match_fit(measures, pool, match->face, SIZE_SMALL);
    likeness = compare_letters(measures, pool, &capital, latin_witnesses);
    double small_likeness = compare_letters(measures, pool, &small, latin_witnesses);
    if (small_likeness > 0)
        likeness = (likeness + small_likeness) / 2;
    double strain =
        (fabs(capital.tracing.extra_stem) + capital.smear) / measures->cases[CASE_CAPITAL].stem;
    if (FT_IS_FIXED_WIDTH(match->face->handle) && !measures->fixed_advance)
        strain += 1;
    return likeness - penalty - 0.03 * strain;
}

static struct match find_match(struct matcher *matcher, const struct typeface *face,
                               enum script_size size)
{
    for (size_t i = 0; i < matcher->match_count; i++)
        if (matcher->matches[i].face == face && matcher->matches[i].size == size)
            return matcher->matches[i];
    struct pool scratch = {.error = matcher->pool->error};
    struct match match = match_fit(matcher->measures, &scratch, face, size);
    match.likeness = judge(matcher->measures, &scratch, &match);
    arena_free(&scratch.arena);
    struct match *grown = arena_grow(&matcher->pool->arena, matcher->matches, matcher->match_count,
                                     sizeof *grown, matcher->pool->error);
    if (grown) {
        matcher->matches = grown;
        grown[matcher->match_count++] = match;
    }
    return match;
}

bool matcher_find(struct matcher *matcher, uint32_t character, struct match *best)
{
    enum script_size size = unicode_is_wide(character)
                                ? SIZE_WIDE
                                : (enum script_size)font_case_of(matcher->measures, character);
    const struct typeface *faces[MOST_CANDIDATES] = {face_cache_chosen(matcher->faces, character)};
    size_t count = faces[0] ? 1 : face_cache_candidates(matcher->faces, character, faces);
    for (size_t i = 0; i < count; i++) {
        struct match match = find_match(matcher, faces[i], size);
        if (i == 0 || match.likeness > best->likeness)
            *best = match;
    }
    return count > 0;
}

static double sharpness(struct shape ink)
{
    double sum = 0;
    for (int i = 0; i < ink.width * ink.height; i++)
        sum += ink.cells[i].cover * ink.cells[i].cover;
    return sum;
}

bool match_draw(const struct font_measurements *measures, const struct match *match,
                struct pool *pool, uint32_t character, struct letter *letter)
{
    if (measures->has_small_capitals)
        character = uc_toupper(character);
    struct shape ink;
    double advance;
    if (!match_trace(match, pool, character, 0, &ink, &advance))
        return false;
    if (shape_is_empty(ink) && match->tracing.is_hinted) {
        /* A small sign may fall between the pixels. */
        struct match smooth = *match;
        smooth.tracing.is_hinted = false;
        smooth.tracing.extra_stem = smooth.tracing.extra_bar = 1;
        match_trace(&smooth, pool, character, 0, &ink, &advance);
        ink = shape_sharpen(ink);
    }
    if (shape_is_empty(ink))
        return false;
    *letter = (struct letter){.ink = ink, .advance = (int)lround(advance)};
    bool is_alphabet = match->size != SIZE_WIDE;
    if (is_alphabet && measures->glyphs.is_crisp) {
        *letter = letter_space_out(measures, (enum letter_case)match->size, ink);
    } else if (is_alphabet &&
               proportions_height(&measures->cases[CASE_CAPITAL]) <= SHARPENED_UP_TO) {
        /* Of the places within a pixel, the one where the stems are least blurred. */
        double centring = (letter->advance - advance) / 2;
        for (int phase = 0; phase < PHASES; phase++)
            if (match_trace(match, pool, character, centring + (phase + 0.5) / PHASES - 0.5, &ink,
                            &advance) &&
                sharpness(ink) > sharpness(letter->ink))
                letter->ink = ink;
    }
    letter->method = METHOD_OUTLINE_FONT;
    letter->face_name = match->face->name;
    return true;
}
