#include "draft/marks/marks.h"

#include <limits.h>
#include <math.h>
#include <stdlib.h>
#include <unicase.h>
#include <uninorm.h>

#include "draft/resize.h"

static const struct kind {
    uint32_t combining;
    bool is_below;
    bool needs_two_rows; /* flattened to one row, it would look like a dot or a bar */
} kinds[MARK_COUNT] = {
    [MARK_ACUTE] = {0x301, .needs_two_rows = true},
    [MARK_GRAVE] = {0x300, .needs_two_rows = true},
    [MARK_CIRCUMFLEX] = {0x302, .needs_two_rows = true},
    [MARK_CARON] = {0x30C, .needs_two_rows = true},
    [MARK_BREVE] = {0x306, .needs_two_rows = true},
    [MARK_TILDE] = {0x303},
    [MARK_MACRON] = {0x304},
    [MARK_DOT] = {0x307},
    [MARK_DIAERESIS] = {0x308},
    [MARK_RING] = {0x30A, .needs_two_rows = true},
    [MARK_DOUBLE_ACUTE] = {0x30B},
    [MARK_HOOK] = {0x309},
    [MARK_CEDILLA] = {0x327, .is_below = true},
    [MARK_OGONEK] = {0x328, .is_below = true},
    [MARK_DOT_BELOW] = {0x323, .is_below = true},
    [MARK_COMMA_BELOW] = {0x326, .is_below = true},
};

/* Wide, even letters first: their marks are neither squeezed nor set aside. */
static const char32_t donor_bases[] = U"eaouncszие";

enum mark_kind mark_kind_of(uint32_t combining)
{
    enum mark_kind kind = 0;
    while (kind < MARK_COUNT && kinds[kind].combining != combining)
        kind++;
    return kind;
}

bool mark_is_below(enum mark_kind kind)
{
    return kinds[kind].is_below;
}

double mark_anchor(const struct font_measurements *measures, struct shape body, struct shape mark,
                   bool is_below)
{
    struct box box = shape_bounds(body);
    int part = max_int(2, box_height(box) / 2);
    struct shape near = is_below ? shape_rows(body, box.bottom - part, INT_MAX)
                                 : shape_rows(body, INT_MIN, box.top + part);
    return span_middle(
        shape_span(near, measures->cases[CASE_CAPITAL].slant, mark.top + mark.height / 2.0));
}

static bool is_blank_row(const struct shape *shape, int y, int level)
{
    for (int x = shape->left; x < shape->left + shape->width; x++)
        if (shape_cover(shape, x, y) >= level)
            return false;
    return true;
}

/* The lowest run of blank rows in the upper part of a letter. It is empty if there is none. */
static struct box find_gap(struct shape letter)
{
    struct box box = shape_bounds(letter);
    int level = shape_solid_level(letter);
    int y = box.top + box_height(box) / 2;
    while (y > box.top && !is_blank_row(&letter, y, level))
        y--;
    struct box gap = {.top = y + 1, .bottom = y + 1};
    while (y > box.top && is_blank_row(&letter, gap.top - 1, level))
        gap.top--;
    return gap;
}

struct shape mark_strip_dot(const struct font_measurements *measures, struct shape letter)
{
    struct box gap = find_gap(letter);
    if (box_height(gap) > 0)
        return shape_rows(letter, gap.bottom - (box_height(gap) > 1), INT_MAX);
    return shape_rows(letter, (int)floor(measures->cases[CASE_SMALL].top), INT_MAX);
}

/* Under a wrong code page, or in a font that reuses its codes, the donor is some other picture. */
static bool is_same_letter(struct shape base, struct shape body)
{
    struct box from = shape_bounds(base);
    struct box to = shape_bounds(body);
    if (box_height(to) * 2 <= box_height(from) ||
        abs(box_width(to) - box_width(from)) > box_width(from) / 4 + 1)
        return false;
    /* Thin strokes that are a pixel apart share no ink, so both shapes are scaled down first. */
    struct box coarse = {.right = min_int(4, box_width(to)), .bottom = min_int(3, box_height(to))};
    return dice_coefficient(resize_smoothly(base, from, to), body) >= 0.62 ||
           dice_coefficient(resize_smoothly(base, from, coarse),
                            resize_smoothly(body, to, coarse)) >= 0.85;
}

struct parts {
    struct shape mark;
    struct shape body;
};

static struct parts part_above(struct shape donor, struct shape base)
{
    struct box gap = find_gap(donor);
    if (box_height(gap) == 0)
        gap.top = gap.bottom = shape_bounds(base).top;
    int fringe = box_height(gap) > 1;
    return (struct parts){shape_rows(donor, INT_MIN, gap.top + fringe),
                          shape_rows(donor, gap.bottom, INT_MAX)};
}

static struct parts part_below(struct shape donor, struct shape base)
{
    int foot = shape_bounds(base).bottom;
    struct shape mark = shape_create(donor.pool, shape_frame(donor));
    for (int y = foot; y < donor.top + donor.height; y++) {
        for (int x = donor.left; x < donor.left + donor.width; x++) {
            struct shape_pixel cell = shape_get(&donor, x, y);
            if (cell.cover > shape_cover(&base, x, y) + FULL_COVER / 8)
                shape_put(&mark, x, y, cell);
        }
    }
    return (struct parts){shape_trim(mark), shape_rows(donor, INT_MIN, foot)};
}

static bool take_apart(const struct mark_cache *cache, uint32_t donor, uint32_t base, bool is_below,
                       struct parts *parts)
{
    struct letter whole;
    struct letter plain;
    if (!donor || !letter_from_font(&cache->measures->glyphs, cache->pool, donor, &whole) ||
        !letter_from_font(&cache->measures->glyphs, cache->pool, base, &plain))
        return false;
    struct shape bare = base == 'i' ? mark_strip_dot(cache->measures, plain.ink) : plain.ink;
    *parts = is_below ? part_below(whole.ink, bare) : part_above(whole.ink, bare);
    /* Only pixel fonts lack room to set a mark clear. Elsewhere it is part of another letter. */
    bool is_attached =
        !is_below && !cache->measures->glyphs.is_crisp && box_height(find_gap(whole.ink)) == 0;
    const struct proportions *small = &cache->measures->cases[CASE_SMALL];
    double area = shape_area(parts->mark);
    return !is_attached && area >= fmax(0.5, 0.4 * small->stem * small->bar) &&
           area < shape_area(parts->body) && is_same_letter(bare, parts->body);
}

static bool lift_from(const struct mark_cache *cache, enum mark_kind kind, uint32_t donor,
                      uint32_t base, struct mark *mark)
{
    bool is_below = kinds[kind].is_below;
    struct parts parts;
    if (!take_apart(cache, donor, base, is_below, &parts))
        return false;
    struct box own = shape_bounds(parts.mark);
    struct box body = shape_bounds(parts.body);
    if (kinds[kind].needs_two_rows && box_height(own) < 2 && cache->measures->glyphs.is_crisp)
        return false;
    *mark = (struct mark){
        .shape = parts.mark,
        .gap = is_below ? own.top - body.bottom : body.top - own.bottom,
        .offset = span_middle(shape_span(parts.mark, 0, 0)) -
                  mark_anchor(cache->measures, parts.body, parts.mark, is_below),
        .donor = donor,
    };
    return true;
}

static bool lift(const struct mark_cache *cache, enum mark_kind kind, enum letter_case letter_case,
                 struct mark *mark)
{
    for (const char32_t *at = donor_bases; *at; at++) {
        uint32_t base = letter_case == CASE_CAPITAL ? uc_toupper(*at) : *at;
        if (lift_from(cache, kind, uc_composition(base, kinds[kind].combining), base, mark))
            return true;
    }
    return false;
}

static bool lift_either(const struct mark_cache *cache, enum mark_kind kind,
                        enum letter_case letter_case, struct mark *mark)
{
    return lift(cache, kind, letter_case, mark) ||
           lift(cache, kind, letter_case == CASE_SMALL ? CASE_CAPITAL : CASE_SMALL, mark);
}

static bool lift_dot(const struct mark_cache *cache, enum letter_case letter_case,
                     struct mark *mark)
{
    if (lift_either(cache, MARK_DOT, letter_case, mark))
        return true;
    bool is_found = lift_from(cache, MARK_DOT, 'i', 'i', mark);
    struct mark pair;
    if (lift_either(cache, MARK_DIAERESIS, letter_case, &pair)) {
        mark->gap = is_found ? min_int(mark->gap, pair.gap) : pair.gap;
        if (!is_found) {
            struct box both = shape_bounds(pair.shape);
            mark->shape = shape_columns(pair.shape, INT_MIN, both.left + box_width(both) / 2);
            mark->donor = pair.donor;
        }
        is_found = !shape_is_empty(mark->shape);
    }
    mark->offset = 0;
    return is_found;
}

static struct shape double_up(struct shape acute, bool is_crisp)
{
    int width = box_width(shape_bounds(acute));
    if (!is_crisp) {
        width = (width * 4 + 4) / 5;
        acute = resize_width(acute, width, false);
    }
    return shape_join(acute, shape_move(acute, is_crisp ? max_int(2, width) : width, 0));
}

/* Makes a mark out of another that the font has. */
static bool derive(const struct mark_cache *cache, enum mark_kind kind,
                   enum letter_case letter_case, struct mark *mark)
{
    bool leans = cache->measures->cases[CASE_CAPITAL].slant > 0;
    switch (kind) {
    case MARK_DOT:
    case MARK_DOT_BELOW:
        return lift_dot(cache, letter_case, mark);
    case MARK_CARON:
    case MARK_CIRCUMFLEX:
        if (!lift_either(cache, kind == MARK_CARON ? MARK_CIRCUMFLEX : MARK_CARON, letter_case,
                         mark))
            return false;
        mark->shape = shape_flip(leans ? shape_mirror(mark->shape) : mark->shape);
        mark->gap = max_int(1, mark->gap);
        return true;
    case MARK_ACUTE:
    case MARK_GRAVE:
        if (leans ||
            !lift_either(cache, kind == MARK_ACUTE ? MARK_GRAVE : MARK_ACUTE, letter_case, mark))
            return false;
        mark->shape = shape_mirror(mark->shape);
        mark->offset = -mark->offset;
        return true;
    case MARK_DOUBLE_ACUTE:
        if (!lift_either(cache, MARK_ACUTE, letter_case, mark))
            return false;
        mark->shape = double_up(mark->shape, cache->measures->glyphs.is_crisp);
        return true;
    default:
        return false;
    }
}

struct mark mark_get(struct mark_cache *cache, enum mark_kind kind, enum letter_case letter_case)
{
    struct mark *mark = &cache->marks[kind][letter_case];
    if (mark->shape.pool)
        return *mark;
    if (!lift_either(cache, kind, letter_case, mark) && !derive(cache, kind, letter_case, mark)) {
        *mark = mark_draw(cache->measures, cache->pool, kind);
        struct mark model;
        if (!kinds[kind].is_below && (lift_either(cache, MARK_ACUTE, letter_case, &model) ||
                                      lift_either(cache, MARK_DIAERESIS, letter_case, &model)))
            mark->gap = max_int(1, model.gap);
    }
    mark->lies_flat =
        kind == MARK_ACUTE || kind == MARK_GRAVE || kind == MARK_TILDE || kind == MARK_RING;
    return *mark;
}

int mark_find_shoulder(const struct mark_cache *cache)
{
    static const char32_t capitals[][2] = {{U'É', 'E'}, {U'Á', 'A'}, {U'Ó', 'O'},
                                           {U'Ä', 'A'}, {U'Ö', 'O'}, {U'Ё', U'Е'}};
    struct parts parts;
    for (size_t i = 0; i < COUNT_OF(capitals); i++)
        if (take_apart(cache, capitals[i][0], capitals[i][1], false, &parts))
            return (int)lround(cache->measures->cases[CASE_CAPITAL].baseline) -
                   box_height(shape_bounds(parts.body));
    return INT_MIN;
}
