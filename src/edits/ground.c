#include "edits/ground.h"

enum {
    ROUNDING = 3, /* how far editors differ in blending two colours */
    HALF = 128,
    CLEAR_LEAD = 35 /* percent */
};

struct vote {
    struct rgba colour;
    size_t lead;
};

static void vote(struct vote *votes, struct rgba colour)
{
    votes->colour = votes->lead == 0 ? colour : votes->colour;
    votes->lead = colours_look_alike(colour, votes->colour) ? votes->lead + 1 : votes->lead - 1;
}

struct rgba commonest_colour(const struct image *image)
{
    struct vote votes = {0};
    for (size_t i = 0; i < image_area(image); i++)
        vote(&votes, image_nth(image, i));
    return votes.colour;
}

static size_t count_colour(const struct image *image, struct rgba colour)
{
    size_t count = 0;
    for (size_t i = 0; i < image_area(image); i++)
        count += have_one_hue(image_nth(image, i), colour);
    return count;
}

/* The old picture's pixel that lies under the saved one's, if the two are stretched alike. */
static struct rgba old_pixel(const struct image *old, const struct image *saved, size_t number)
{
    return image_get(old, number % saved->shape.width * old->shape.width / saved->shape.width,
                     number / saved->shape.width * old->shape.height / saved->shape.height);
}

/* Takes as ground the colour that fills the old glyph's clear pixels, but few of its solid ones. */
static bool find_by_old(const struct image *saved, const struct image *old, struct rgba *ground)
{
    struct vote votes = {0};
    for (size_t i = 0; i < image_area(saved); i++)
        if (old_pixel(old, saved, i).a == 0)
            vote(&votes, image_nth(saved, i));
    size_t totals[2] = {0};
    size_t hits[2] = {0};
    for (size_t i = 0; i < image_area(saved); i++) {
        uint8_t alpha = old_pixel(old, saved, i).a;
        bool counts = alpha == 0 || alpha >= HALF;
        totals[alpha > 0] += counts;
        hits[alpha > 0] += counts && have_one_hue(image_nth(saved, i), votes.colour);
    }
    *ground = votes.colour;
    return totals[0] > 0 && totals[1] > 0 &&
           100 * hits[0] / totals[0] >= 100 * hits[1] / totals[1] + CLEAR_LEAD;
}

static uint8_t blend(int over, int under, int alpha)
{
    return (uint8_t)((over * alpha + under * (255 - alpha) + 127) / 255);
}

static bool is_old_flattened(const struct image *saved, const struct image *old, struct rgba ground)
{
    if (saved->shape.width != old->shape.width || saved->shape.height != old->shape.height)
        return false;
    for (size_t i = 0; i < image_area(saved); i++) {
        struct rgba own = image_nth(old, i);
        struct rgba flat = {blend(own.r, ground.r, own.a), blend(own.g, ground.g, own.a),
                            blend(own.b, ground.b, own.a), 255};
        if (colour_distance(flat, image_nth(saved, i)) > ROUNDING)
            return false;
    }
    return true;
}

/* Whether old pixels of the ground's colour, such as an outline, would be lost as ground. */
static bool swallows_old(const struct image *saved, const struct image *old, struct rgba ground)
{
    size_t count = 0;
    size_t lost = 0;
    for (size_t i = 0; i < image_area(saved); i++) {
        bool is_alike = colour_distance(old_pixel(old, saved, i), ground) <= ROUNDING;
        count += is_alike;
        lost += is_alike && have_one_hue(image_nth(saved, i), ground);
    }
    return 2 * lost > count;
}

static bool is_font_colour(const struct font_colours *font, struct rgba colour)
{
    for (unsigned i = 0; i < font->used_count; i++) {
        struct rgba own = font->palette.colours[font->used[i]];
        if (own.a > 0 && have_one_hue(colour, own))
            return true;
    }
    return font->used_count == 0 && have_one_hue(colour, font->hue);
}

static bool fills_border(const struct image *image, struct rgba colour)
{
    size_t right = image->shape.width - 1;
    size_t bottom = image->shape.height - 1;
    for (size_t y = 0; y <= bottom; y++)
        for (size_t x = 0; x <= right; x += y == 0 || y == bottom ? 1 : max_u64(right, 1))
            if (!have_one_hue(image_get(image, x, y), colour))
                return false;
    return true;
}

/*
 * Guesses the ground from the edges: a colour that fills the border, or else a corner's colour that
 * the font lacks. If the picture `replaces` a glyph, a colour of the font will do too, but only if
 * it has three corners and most of the area, since ink may reach the corners as well.
 */
static struct ground find_by_corners(const struct font_colours *font, const struct image *image,
                                     bool replaces)
{
    size_t right = image->shape.width - 1;
    size_t bottom = image->shape.height - 1;
    const struct rgba corners[] = {image_get(image, 0, 0), image_get(image, right, 0),
                                   image_get(image, 0, bottom), image_get(image, right, bottom)};
    struct ground found = {GROUND_UNCLEAR};
    for (size_t i = 0; i < COUNT_OF(corners); i++) {
        size_t alike = 0;
        for (size_t other = 0; other < COUNT_OF(corners); other++)
            alike += have_one_hue(corners[i], corners[other]);
        bool prevails = alike >= 3 && 2 * count_colour(image, corners[i]) > image_area(image);
        bool is_foreign = !is_font_colour(font, corners[i]);
        if (fills_border(image, corners[i]) || (prevails && (replaces || is_foreign)))
            return (struct ground){GROUND_FOUND, corners[i]};
        bool is_larger = count_colour(image, corners[i]) > count_colour(image, found.colour);
        if (is_foreign && alike >= 2 && (found.kind == GROUND_UNCLEAR || is_larger))
            found = (struct ground){GROUND_FOUND, corners[i]};
    }
    return found;
}

static bool has_only_font_colours(const struct font_colours *font, const struct image *image)
{
    for (size_t i = 0; i < image_area(image); i++)
        if (!is_font_colour(font, image_nth(image, i)))
            return false;
    return true;
}

struct ground ground_find(const struct font_colours *font, const struct saved_picture *saved,
                          const struct image *old)
{
    const struct image *image = &saved->image;
    if (font->is_opaque || !image_is_opaque(image))
        return (struct ground){GROUND_NONE};
    bool has_old = old && box_width(image_bounds(old, 0, 0)) > 0;
    bool is_even = count_colour(image, image_nth(image, 0)) == image_area(image);
    bool is_swallowed = is_even && has_old && !image_is_opaque(old) &&
                        is_old_flattened(image, old, image_nth(image, 0));
    if (is_swallowed)
        return (struct ground){GROUND_IS_INK, image_nth(image, 0)};

    struct ground found = {GROUND_FOUND, saved->ground};
    if (!saved->has_ground && !(has_old && find_by_old(image, old, &found.colour))) {
        /* A dash or a full stop can fill its whole picture. */
        if (saved->can_be_clear && (is_even || has_only_font_colours(font, image)))
            return (struct ground){GROUND_NONE};
        found = find_by_corners(font, image, has_old);
    }
    if (found.kind != GROUND_FOUND || !has_old)
        return found;
    if (is_old_flattened(image, old, found.colour))
        found.kind = GROUND_UNDER_OLD;
    else if (is_even || (!font->has_one_hue && swallows_old(image, old, found.colour)))
        found.kind = GROUND_IS_INK;
    return found;
}
