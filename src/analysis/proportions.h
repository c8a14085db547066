/* Measures capitals or small letters, in the same way for a game's font and for an outline font. */
#pragma once

#include <uchar.h>

#include "analysis/glyph_shapes.h"

enum letter_case {
    CASE_SMALL,
    CASE_CAPITAL,
    CASE_COUNT
};

/* In pixels. */
struct proportions {
    double top; /* of letters without ascenders, from the top of the line */
    double baseline;
    double width;      /* the average */
    double flat_width; /* of H or n, which have a stem at each side */
    double left_space; /* beside those stems */
    double right_space;
    double stem;  /* the weight of upright strokes */
    double bar;   /* and of level ones */
    double slant; /* to the right, for each pixel up */
    bool has_serifs;
};

struct letter_source {
    bool (*load)(const struct letter_source *self, uint32_t character, struct glyph_shape *letter);
    const void *owner;
    struct pool *pool;
};

/* False if there are no letters of that case to go by. */
bool proportions_measure(const struct letter_source *source, enum letter_case letter_case,
                         struct proportions *found);

static inline double proportions_height(const struct proportions *proportions)
{
    return proportions->baseline - proportions->top;
}

/* From the top of the ink to its foot. */
struct span shape_vertical_span(struct shape shape);
