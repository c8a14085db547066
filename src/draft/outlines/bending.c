#include "draft/outlines/bending.h"

#include <math.h>

#include "text/ranges.h"

enum {
    MOST_WIDE_WITNESSES = 6
};

static double clamp_real(double value, double low, double high)
{
    return fmax(low, fmin(value, high));
}

/* With neither Latin letters nor a size to go by, a face is given average proportions. */
struct proportions typeface_proportions(const struct typeface *face, enum letter_case letter_case)
{
    if (face->has_latin)
        return face->cases[letter_case];
    double height = (letter_case == CASE_CAPITAL ? 0.72 : 0.53) * MEASURING_SIZE;
    double stem = 0.09 * MEASURING_SIZE;
    return (struct proportions){.top = -height,
                                .width = 0.78 * height,
                                .flat_width = 0.78 * height,
                                .left_space = stem,
                                .right_space = stem,
                                .stem = stem,
                                .bar = 0.9 * stem};
}

bool match_trace(const struct match *match, struct pool *pool, uint32_t character, double x,
                 struct shape *ink, double *advance)
{
    struct tracing tracing = match->tracing;
    tracing.x += x;
    if (!typeface_trace(match->face, character, &tracing, pool, ink, advance))
        return false;
    for (int i = 0; i < match->smear; i++)
        *ink = shape_join(*ink, shape_move(*ink, 1, 0));
    *advance += match->extra_advance;
    return true;
}

/* Hinting rounds in its own way, so sizes are tried until a flat letter has the right height. */
static void fit_hinted(const struct proportions *goal, uint32_t flat, struct pool *pool,
                       struct match *match)
{
    static const int tries[] = {0, -1, 1, -2, 2, 0};
    struct tracing *tracing = &match->tracing;
    double height = round(tracing->height);
    double stretch = tracing->width / tracing->height;
    *tracing =
        (struct tracing){.slant = tracing->slant, .baseline = tracing->baseline, .is_hinted = true};
    struct shape ink = {0};
    double advance;
    for (size_t i = 0; i < COUNT_OF(tries); i++) {
        tracing->height = height + tries[i];
        tracing->width = fabs(stretch - 1) < 0.1 ? tracing->height : tracing->height * stretch;
        if (!match_trace(match, pool, flat, 0, &ink, &advance))
            return;
        if (ink.height == lround(proportions_height(goal)))
            break;
    }
    struct span stem = shape_first_stroke(ink, ink.top + ink.height * 7 / 10);
    match->smear = clamp_int(lround(goal->stem - (stem.to - stem.from)), 0, 4);
}

/* Scale and weight are found together, since weight adds to a letter's size. */
static void fit_alphabet(const struct font_measurements *measures, struct pool *pool,
                         struct match *match)
{
    enum letter_case letter_case = (enum letter_case)match->size;
    const struct proportions *goal = &measures->cases[letter_case];
    bool as_capital = measures->has_small_capitals || letter_case == CASE_CAPITAL;
    struct proportions model =
        typeface_proportions(match->face, as_capital ? CASE_CAPITAL : CASE_SMALL);
    double y_scale =
        (proportions_height(goal) - goal->bar) / (proportions_height(&model) - model.bar);
    double x_scale = clamp_real((goal->width - goal->stem) / fmax(1, model.width - model.stem),
                                0.55 * y_scale, 1.7 * y_scale);
    match->tracing = (struct tracing){
        .width = x_scale * MEASURING_SIZE,
        .height = y_scale * MEASURING_SIZE,
        .extra_stem = goal->stem - model.stem * x_scale,
        .extra_bar = goal->bar - model.bar * y_scale,
        .slant = fmax(0, goal->slant - model.slant),
        .x = goal->left_space - model.left_space * x_scale,
        .baseline = goal->baseline,
    };
    match->extra_advance = match->tracing.x + goal->right_space - model.right_space * x_scale;
    /* For --redraw font, the face keeps its own weight and widths, and takes only the height. */
    bool is_unbent = ranges_are_font(measures->glyphs.avoided);
    if (is_unbent) {
        double size = proportions_height(goal) / proportions_height(&model) * MEASURING_SIZE;
        match->tracing = (struct tracing){
            .width = size, .height = size, .x = measures->backing.left, .baseline = goal->baseline};
        match->extra_advance = measures->backing.left + measures->backing.right;
    }
    if (measures->glyphs.is_crisp) {
        match->tracing.height =
            proportions_height(goal) / proportions_height(&model) * MEASURING_SIZE;
        fit_hinted(goal, as_capital ? 'H' : 'n', pool, match);
        match->smear = is_unbent ? 0 : match->smear;
    }
}

/* Sums over the wide characters that both fonts have. */
struct wide_sums {
    struct span columns;
    struct span rows;
    double area;
    double advance;
};

static void add_wide(struct wide_sums *sums, struct shape ink, double advance)
{
    struct span columns = shape_span(ink, 0, 0);
    struct span rows = shape_vertical_span(ink);
    sums->columns = (struct span){sums->columns.from + columns.from, sums->columns.to + columns.to};
    sums->rows = (struct span){sums->rows.from + rows.from, sums->rows.to + rows.to};
    sums->area += shape_area(ink);
    sums->advance += advance;
}

static int compare_wide(const struct font_measurements *measures, struct pool *pool,
                        const struct match *match, struct wide_sums *own, struct wide_sums *traced)
{
    *own = *traced = (struct wide_sums){0};
    int count = 0;
    for (const char32_t *at = WIDE_REFERENCE_LETTERS; *at && count < MOST_WIDE_WITNESSES; at++) {
        struct glyph_shape letter;
        struct shape ink;
        double advance;
        if (glyph_shapes_get(&measures->glyphs, pool, *at, &letter) &&
            !shape_is_empty(letter.ink) && match_trace(match, pool, *at, 0, &ink, &advance) &&
            !shape_is_empty(ink)) {
            add_wide(own, letter.ink, letter.advance);
            add_wide(traced, ink, advance);
            count++;
        }
    }
    return count;
}

/* Ideographs stand a little above capitals and below the baseline, as far as there is room. */
static void fit_wide_to_capitals(const struct font_measurements *measures, struct match *match)
{
    const struct proportions *goal = &measures->cases[CASE_CAPITAL];
    const struct room *room = &measures->ink_room;
    const double ink_share = 0.92; /* of the em */
    const double middle = 0.38;    /* above the baseline */
    double size = fmax(1.3 * proportions_height(goal), 12);
    size = fmin(size, fmin(room->bottom - room->top, letter_widest(measures, true)) / ink_share);
    double half = size * ink_share / 2;
    double centre =
        clamp_real((goal->top + goal->baseline) / 2, room->top + half, room->bottom - half);
    double stem = typeface_proportions(match->face, CASE_CAPITAL).stem * size / MEASURING_SIZE;
    double extra = measures->glyphs.is_crisp || ranges_are_font(measures->glyphs.avoided)
                       ? 0
                       : clamp_real(0.8 * goal->stem - stem, -0.3 * stem, 0.02 * size);
    double spacing = fmax(0, goal->left_space + goal->right_space - 0.2 * size);
    match->tracing = (struct tracing){
        .width = size - extra,
        .height = size - extra,
        .extra_stem = extra,
        .extra_bar = extra,
        .slant = goal->slant,
        .x = spacing / 2,
        .baseline = centre + middle * size,
        .is_hinted = measures->glyphs.is_crisp,
    };
    match->smear = measures->glyphs.is_crisp && goal->stem >= 2 && size >= 15;
    match->extra_advance = spacing + match->smear;
}

/* Each round corrects size, place and weight by how far the reference letters are off. */
static void fit_wide(const struct font_measurements *measures, struct pool *pool,
                     struct match *match)
{
    struct tracing *tracing = &match->tracing;
    fit_wide_to_capitals(measures, match);
    for (int round = 0; round < 5; round++) {
        struct wide_sums own;
        struct wide_sums traced;
        int count = compare_wide(measures, pool, match, &own, &traced);
        if (count == 0)
            return;
        tracing->x += (span_middle(own.columns) - span_middle(traced.columns)) / count;
        tracing->baseline += (span_middle(own.rows) - span_middle(traced.rows)) / count;
        match->extra_advance += (own.advance - traced.advance) / count;
        if (round >= 3)
            continue;
        double wider =
            (own.columns.to - own.columns.from) / (traced.columns.to - traced.columns.from);
        double taller = (own.rows.to - own.rows.from) / (traced.rows.to - traced.rows.from);
        tracing->width *= clamp_real(wider, 0.7, 1.4);
        tracing->height *= clamp_real(taller, 0.7, 1.4);
        if (!tracing->is_hinted && !ranges_are_font(measures->glyphs.avoided)) {
            double heavier = clamp_real(own.area / (traced.area * wider * taller) - 1, -0.5, 0.5);
            tracing->extra_bar = tracing->extra_stem += heavier * 0.07 * tracing->height;
        }
    }
}

struct match match_fit(const struct font_measurements *measures, struct pool *pool,
                       const struct typeface *face, enum script_size size)
{
    struct match match = {.face = face, .size = size};
    if (size == SIZE_WIDE)
        fit_wide(measures, pool, &match);
    else
        fit_alphabet(measures, pool, &match);
    return match;
}
