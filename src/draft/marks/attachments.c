#include "draft/marks/attachments.h"

#include <limits.h>
#include <math.h>
#include <unicase.h>

#include "draft/marks/marks.h"
#include "draft/pen.h"

/* What each drawing needs to know. */
struct site {
    const struct font_measurements *measures;
    struct pool *pool;
    struct shape ink;
    struct box box;
    uint32_t base; /* a capital, if the letter has the shape of one */
    double size;   /* the height of small letters */
    double weight;
    bool is_pixel_art;
};

bool attachment_is_known(uint32_t combining)
{
    return combining == ATTACH_APOSTROPHE || combining == ATTACH_HORN || combining == ATTACH_BAR ||
           combining == ATTACH_SHORT_SLASH || combining == ATTACH_LONG_SLASH;
}

static struct shape draw_apostrophe(const struct site *site)
{
    const struct proportions *small = &site->measures->cases[CASE_SMALL];
    int height = max_int(2, (int)lround(0.42 * site->size));
    int top = site->box.top;
    if (site->base == 't')
        top = min_int(top, (int)lround(small->top) - 1 - height);
    top = max_int(top, site->measures->ink_room.top);
    int clear_to = top + height + (site->is_pixel_art ? 0 : 1);
    if (site->base == 't' && clear_to - top > 2 && clear_to > small->top)
        clear_to = max_int(site->box.top + 1, (int)small->top);
    double edge =
        shape_span(shape_rows(site->ink, INT_MIN, max_int(clear_to, site->box.top + 1)), 0, 0).to;
    if (site->is_pixel_art) {
        int left = (int)edge + 1;
        int width = max_int(1, (int)(small->stem + 1) / 2);
        return pen_box(site->pool, (struct box){left, top, left + width, top + height});
    }
    double weight = fmax(site->weight, fmin(0.9 * small->stem, 0.22 * site->size));
    double x = edge + fmax(0.9, 0.1 * site->size) + weight / 2;
    struct pen_point points[] = {{x + 0.09 * site->size, top},
                                 {x - small->slant * height, top + height}};
    return pen_stroke(site->pool, (struct stroke){points, 2, weight * 1.1, weight * 0.65});
}

static struct shape draw_horn(const struct site *site)
{
    int rise = max_int(1, (int)lround(0.22 * site->size));
    int top = max_int(site->box.top - rise, site->measures->ink_room.top);
    int shoulder = site->box.top + max_int(1, (int)lround(0.2 * site->size));
    double edge =
        shape_span(shape_rows(site->ink, INT_MIN, shoulder + site->is_pixel_art), 0, 0).to;
    if (site->is_pixel_art) {
        int width = max_int(1, (int)site->weight);
        return pen_box(site->pool, (struct box){(int)edge, top, (int)edge + width,
                                                max_int(site->box.top + 1, top + 2)});
    }
    double reach = fmax(1.3, 0.2 * site->size);
    struct pen_point points[] = {{edge - site->weight, shoulder - 0.02 * site->size},
                                 {edge + 0.45 * reach, shoulder - 0.08 * site->size},
                                 {edge + 0.9 * reach, site->box.top},
                                 {edge + reach, top}};
    return pen_stroke(site->pool,
                      (struct stroke){points, 4, site->weight * 0.85, site->weight * 1.1});
}

static struct shape draw_bar(const struct site *site)
{
    const struct proportions *small = &site->measures->cases[CASE_SMALL];
    int thickness = max_int(1, (int)lround(site->weight * 0.9));
    int top = site->box.top + (box_height(site->box) - thickness) / 2;
    if (site->base == 'd' || site->base == 'h')
        top = site->box.top + max_int(0, ((int)lround(small->top) - site->box.top - thickness) / 2);
    else if (site->base == 'H')
        top = site->box.top + max_int(1, box_height(site->box) / 6);
    struct span stem = shape_first_stroke(site->ink, top);
    if (site->base == 'H')
        stem = shape_span(site->ink, 0, 0);
    double outer = fmax(1, round(0.15 * site->size));
    double inner = site->base == 'H' ? outer : fmax(1, floor(0.3 * site->size));
    double y = top + thickness / 2.0;
    struct pen_point from = {stem.from - (site->base == 'd' ? inner : outer), y};
    struct pen_point to = {stem.to + (site->base == 'd' ? outer : inner), y};
    return pen_line(site->pool, from, to,
                    site->is_pixel_art ? thickness : fmin(thickness, site->weight));
}

static struct shape draw_short_slash(const struct site *site)
{
    int middle = site->box.top + (box_height(site->box) - 1) / 2;
    struct span stem = shape_first_stroke(site->ink, middle);
    bool is_capital = site->base == 'L';
    if (site->is_pixel_art) {
        int size = max_int(1, (int)site->weight);
        int left = (int)stem.from - size;
        int right = (int)stem.to;
        bool is_tall = box_height(site->box) >= 7;
        struct shape low =
            pen_box(site->pool, (struct box){left, middle + 1, left + size, middle + 1 + size});
        struct shape high =
            pen_box(site->pool, (struct box){right, middle - size + 1, right + size, middle + 1});
        if (is_capital && is_tall)
            high = shape_join(high, shape_move(high, size, -1));
        else if (stem.to - stem.from < 2 && box_height(site->box) >= 5)
            high = shape_move(high, 0, -1);
        return shape_join(box_height(site->box) > 4 || !is_capital ? low : high, high);
    }
    double left = fmax(1.1, 0.2 * site->size);
    double right = is_capital ? 2.1 * left : left;
    double half = (stem.to - stem.from) / 2;
    double y = middle + 0.5 + (is_capital ? 0.05 * site->size : 0);
    return pen_line(site->pool, (struct pen_point){stem.from - left, y + 0.65 * (left + half)},
                    (struct pen_point){stem.to + right, y - 0.65 * (right + half)}, site->weight);
}

static struct shape draw_long_slash(const struct site *site)
{
    double beyond = site->is_pixel_art ? 0 : 0.08 * site->size;
    return pen_line(site->pool, (struct pen_point){site->box.left, site->box.bottom + beyond},
                    (struct pen_point){site->box.right, site->box.top - beyond},
                    site->weight * 0.85);
}

static struct shape draw(const struct site *site, enum attachment attachment)
{
    switch (attachment) {
    case ATTACH_APOSTROPHE:
        return draw_apostrophe(site);
    case ATTACH_HORN:
        return draw_horn(site);
    case ATTACH_BAR:
        return draw_bar(site);
    case ATTACH_SHORT_SLASH:
        return draw_short_slash(site);
    default:
        return draw_long_slash(site);
    }
}

void attachment_add(const struct font_measurements *measures, enum attachment attachment,
                    uint32_t base, struct letter *letter)
{
    bool is_crisp = measures->glyphs.is_crisp;
    struct site site = {
        .measures = measures,
        .pool = letter->ink.pool,
        .ink = letter->ink,
        .box = shape_bounds(letter->ink),
        .base = measures->has_small_capitals ? uc_toupper(base) : base,
        .size = proportions_height(&measures->cases[CASE_SMALL]),
        .weight = mark_weight(measures),
    };
    if (measures->has_only_capitals)
        site.size *= 0.72;
    site.is_pixel_art = is_crisp && site.size <= 11;
    struct shape mark = draw(&site, attachment);
    letter->ink = shape_join(letter->ink, mark_finish(measures, mark));
    letter_note(letter, METHOD_DRAWN_MARK);

    /* A mark first takes what space the letter has beyond the usual, as a narrow l often does. */
    const struct proportions *usual = &measures->cases[font_case_of(measures, base)];
    struct box now = shape_bounds(letter->ink);
    int spare_left = is_crisp ? max_int(0, site.box.left - (int)usual->left_space) : 0;
    int spare_right =
        is_crisp ? max_int(0, letter->advance - site.box.right - (int)usual->right_space) : 0;
    /* In a smooth font, a thin mark needs less space than a stem. */
    double share = is_crisp ? 1 : 0.62;
    int left = (int)lround(share * max_int(0, site.box.left - now.left - spare_left));
    letter_shift(letter, left);
    letter->advance +=
        left + (int)lround(share * max_int(0, now.right - site.box.right - spare_right));
}
