/* Colours with 8 bits a channel, and their arithmetic. */
#pragma once

#include <stdbool.h>
#include <stdlib.h>

#include "base/numbers.h"

struct rgba {
    uint8_t r, g, b, a;
};

/* Rec. 601 luma, in 256ths. Alpha plays no part. */
static inline int colour_fine_luma(struct rgba colour)
{
    return 77 * colour.r + 150 * colour.g + 29 * colour.b;
}

/* The nearest grey, for storing. */
static inline uint8_t colour_luma(struct rgba colour)
{
    return (uint8_t)((colour_fine_luma(colour) + 128) / 256);
}

/* The same rounded down, for comparing. */
static inline int colour_lightness(struct rgba colour)
{
    return colour_fine_luma(colour) / 256;
}

/* Lossy textures leave a trace of colour in their greys. */
static inline bool colour_is_grey(struct rgba colour)
{
    const int least_tint = 24;
    int strongest = max_int(colour.r, max_int(colour.g, colour.b));
    return strongest - min_int(colour.r, min_int(colour.g, colour.b)) < least_tint;
}

static inline bool have_one_hue(struct rgba a, struct rgba b)
{
    return a.r == b.r && a.g == b.g && a.b == b.b;
}

/* The colour of a transparent pixel does not count. */
static inline bool colours_look_alike(struct rgba a, struct rgba b)
{
    return a.a == b.a && (a.a == 0 || (a.r == b.r && a.g == b.g && a.b == b.b));
}

/* The most that any channel differs. The colour of a transparent pixel does not count. */
static inline int colour_distance(struct rgba a, struct rgba b)
{
    if (a.a == 0 || b.a == 0)
        return abs(a.a - b.a);
    return max_int(max_int(abs(a.r - b.r), abs(a.g - b.g)),
                   max_int(abs(a.b - b.b), abs(a.a - b.a)));
}

static inline struct rgba on_black(struct rgba colour)
{
    return (struct rgba){(uint8_t)((colour.r * colour.a + 127) / 255),
                         (uint8_t)((colour.g * colour.a + 127) / 255),
                         (uint8_t)((colour.b * colour.a + 127) / 255), 255};
}
