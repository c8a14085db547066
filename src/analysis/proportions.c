#include "analysis/proportions.h"

#include <math.h>

/* The letters to measure, the best first. Cyrillic and digits stand in for missing Latin. */
static const struct reference_letters {
    const char32_t *height, *flat, *stem, *bar, *width;
} reference_letters[CASE_COUNT] = {
    [CASE_SMALL] = {U"zxvwunнпт", U"nuhнп", U"hnrнп", U"ocоe", U"noeapc"},
    [CASE_CAPITAL] = {U"HEFLTNНПЕ1470", U"HNUDНП08", U"HFPLBDEНП0", U"OCDОE0", U"HOEPBC"},
};

/* Less than this is the wobble of a hand-drawn stem. */
static const double least_slant = 0.09;

static bool load_first(const struct letter_source *source, const char32_t *characters,
                       struct glyph_shape *letter)
{
    for (; *characters; characters++)
        if (source->load(source, *characters, letter) && !shape_is_empty(letter->ink))
            return true;
    return false;
}

struct span shape_vertical_span(struct shape shape)
{
    return shape_span(shape_transpose(shape), 0, 0);
}

static double stroke_weight(struct shape shape, int y)
{
    struct span stroke = shape_first_stroke(shape, y);
    return stroke.to - stroke.from;
}

static void measure_stem(struct shape shape, struct proportions *found)
{
    double height = proportions_height(found);
    int low = (int)(found->baseline - 0.28 * height);
    int high = (int)(found->top + 0.25 * height);
    found->stem = fmin(stroke_weight(shape, low), stroke_weight(shape, (low + high + 1) / 2));
    found->has_serifs =
        stroke_weight(shape, shape_bounds(shape).bottom - 1) > found->stem * 1.3 + 0.5;
}

/* By the median of several stems, since one may curve, as the first of a brush font's H does. */
static void measure_slant(const struct letter_source *source, const char32_t *characters,
                          struct proportions *found)
{
    double height = proportions_height(found);
    int low = (int)(found->baseline - 0.28 * height);
    int high = (int)(found->top + 0.25 * height);
    double leans[7] = {0};
    size_t count = 0;
    for (struct glyph_shape letter; *characters && count < COUNT_OF(leans); characters++)
        if (low - high >= 2 && source->load(source, *characters, &letter) &&
            !shape_is_empty(letter.ink))
            leans[count++] = (shape_first_stroke(letter.ink, high).from -
                              shape_first_stroke(letter.ink, low).from) /
                             (low - high);
    double lean = count > 0 ? median_of(leans, count) : 0;
    found->slant = lean < least_slant ? 0 : fmin(lean, 0.5);
}

/* By the median, since one letter may have a flourish. */
static void measure_height(const struct letter_source *source, const char32_t *characters,
                           struct proportions *found)
{
    double tops[5] = {0};
    double feet[COUNT_OF(tops)] = {0};
    size_t count = 0;
    for (struct glyph_shape letter; *characters && count < COUNT_OF(tops); characters++) {
        if (source->load(source, *characters, &letter) && !shape_is_empty(letter.ink)) {
            struct span rows = shape_vertical_span(letter.ink);
            tops[count] = rows.from;
            feet[count++] = rows.to;
        }
    }
    found->top = median_of(tops, count);
    found->baseline = median_of(feet, count);
}

static double span_width(struct span span)
{
    return span.to - span.from;
}

static double average_width(const struct letter_source *source, const char32_t *characters,
                            const struct proportions *found)
{
    double sum = 0;
    int count = 0;
    for (struct glyph_shape letter; *characters; characters++) {
        if (source->load(source, *characters, &letter)) {
            sum += span_width(shape_span(letter.ink, found->slant, found->baseline));
            count++;
        }
    }
    return count > 0 ? sum / count : found->flat_width;
}

bool proportions_measure(const struct letter_source *source, enum letter_case letter_case,
                         struct proportions *found)
{
    const struct reference_letters *asked = &reference_letters[letter_case];
    struct glyph_shape letter;
    if (!load_first(source, asked->height, &letter))
        return false;
    *found = (struct proportions){0};
    measure_height(source, asked->height, found);

    /* If the font has none of the letters for a measure, it is taken on the letter used before. */
    load_first(source, asked->stem, &letter);
    measure_stem(letter.ink, found);
    measure_slant(source, asked->stem, found);
    load_first(source, asked->flat, &letter);
    struct span flat = shape_span(letter.ink, found->slant, found->baseline);
    found->flat_width = span_width(flat);
    found->left_space = flat.from;
    found->right_space = letter.advance - flat.to;
    load_first(source, asked->bar, &letter);
    int middle = (int)span_middle(shape_span(letter.ink, 0, 0));
    found->bar = stroke_weight(shape_transpose(letter.ink), middle);
    found->width = average_width(source, asked->width, found);

    double height = proportions_height(found);
    found->stem = fmax(0.5, fmin(found->stem, height / 2));
    found->bar = fmax(0.5, fmin(found->bar, fmin(found->stem * 1.25, height / 3)));
    return height >= 1;
}
