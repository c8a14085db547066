#include "edits/untint.h"

#include <stdlib.h>

#include "base/numbers.h"

enum {
    CHANNELS = 3,
    ROUNDING = 2
};

/* The tints that fit all colours so far. */
struct bounds {
    int least[CHANNELS];
    int most[CHANNELS];
};

static int channel(struct rgba colour, int number)
{
    return (const uint8_t[CHANNELS]){colour.r, colour.g, colour.b}[number];
}

static bool narrow(struct bounds *bounds, struct rgba own, struct rgba saved, bool is_inverted)
{
    if (own.a == 0 || own.a != saved.a || !colour_is_grey(own))
        return colours_look_alike(own, saved);
    int strength = is_inverted ? 255 - colour_lightness(own) : colour_lightness(own);
    for (int i = 0; i < CHANNELS; i++) {
        int value = channel(saved, i);
        if (strength == 0 && value > 0)
            return false;
        if (strength == 0)
            continue;
        bounds->least[i] = max_int(bounds->least[i], (255 * value + strength - 1) / strength);
        bounds->most[i] = min_int(bounds->most[i], (255 * value + 254) / strength);
        if (bounds->least[i] > bounds->most[i])
            return false;
    }
    return true;
}

static bool fit(const struct image *own, const struct image *saved, struct tint *tint)
{
    struct bounds bounds = {.most = {255, 255, 255}};
    bool goes_by_palette = own->shape.layout == LAYOUT_INDEXED;
    size_t count = goes_by_palette ? own->shape.colour_count : image_area(own);
    for (size_t i = 0; i < count; i++) {
        struct rgba before = goes_by_palette ? own->palette.colours[i] : image_nth(own, i);
        struct rgba after = goes_by_palette ? saved->palette.colours[i] : image_nth(saved, i);
        if (!narrow(&bounds, before, after, tint->is_inverted))
            return false;
    }
    tint->colour = (struct rgba){(uint8_t)bounds.least[0], (uint8_t)bounds.least[1],
                                 (uint8_t)bounds.least[2], 255};
    return true;
}

bool tint_find(const struct image *own, const struct image *saved, struct tint *tint)
{
    const struct image_shape *a = &own->shape;
    const struct image_shape *b = &saved->shape;
    bool is_comparable = a->layout == LAYOUT_INDEXED
                             ? b->layout == LAYOUT_INDEXED && a->colour_count == b->colour_count
                             : a->width == b->width && a->height == b->height;
    tint->is_inverted = false;
    if (!is_comparable || fit(own, saved, tint))
        return is_comparable;
    tint->is_inverted = true;
    return fit(own, saved, tint);
}

static int brightest_channel(struct rgba colour)
{
    return max_int(colour.r, max_int(colour.g, colour.b));
}

bool tint_guess(const struct image *saved, struct tint *tint)
{
    tint->colour = (struct rgba){0};
    for (size_t i = 0; i < image_area(saved); i++) {
        struct rgba colour = image_nth(saved, i);
        if (colour.a > 0 && brightest_channel(colour) > brightest_channel(tint->colour))
            tint->colour = colour;
    }
    return !colour_is_grey(tint->colour);
}

bool tint_undo(struct tint tint, struct rgba *colour)
{
    int full = max_int(1, brightest_channel(tint.colour));
    int strength = min_int(255, (255 * brightest_channel(*colour) + full - 1) / full);
    for (int i = 0; i < CHANNELS; i++)
        if (abs(channel(*colour, i) - channel(tint.colour, i) * strength / 255) > ROUNDING)
            return false;
    uint8_t grey = (uint8_t)(tint.is_inverted ? 255 - strength : strength);
    *colour = (struct rgba){grey, grey, grey, colour->a};
    return true;
}
