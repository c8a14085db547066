/*
 * One bit a pixel for a font's glyphs at codes 00 to FF: their ink, without shades, outline or
 * margins. Reading them decodes pixels, which entering a font otherwise avoids;
 * docs/architecture.md lists the exceptions.
 */
#pragma once

#include "model/font.h"

#define LIMIT_INSPECTED_PIXELS ((uint64_t)4 << 20) /* a larger font's glyphs are not looked at */

enum {
    BITMASK_COUNT = 256,
    BITMASK_SIDE = 64 /* larger glyphs are thinned out to fit */
};

struct bitmask {
    int width; /* 0 if the code has no ink */
    int height;
    int top;              /* from the top of the line */
    const uint64_t *rows; /* bit 0 is the left pixel */
    unsigned original;    /* the lowest code with the same shape at the same height */
    unsigned copies;      /* how many codes have it, this one included */
};

struct font_bitmasks {
    struct bitmask of[BITMASK_COUNT];
    uint64_t *rows;
};

/* Whether the font is small enough, and has pixels. */
bool font_bitmasks_can_be_read(const struct font *font);

/* The glyphs must be sorted. Free `masks` whatever the outcome. */
bool font_bitmasks_read(struct font_bitmasks *masks, const struct document *document,
                        struct error *error);
void font_bitmasks_free(struct font_bitmasks *masks);

/* A row that is all ink. */
static inline uint64_t bitmask_full_row(const struct bitmask *mask)
{
    return UINT64_MAX >> (BITMASK_SIDE - mask->width);
}

/* Whether the mask's four edges are all ink, be it hollow or filled. */
bool bitmask_is_box(const struct bitmask *mask);
