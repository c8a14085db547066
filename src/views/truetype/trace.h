/* Turns a set of pixels into the contours around it. */
#pragma once

#include "base/array.h"
#include "image/image.h"

/* A corner of a pixel, from the top left of the bitmap. */
struct corner {
    int16_t x, y;
    bool ends_contour;
};

struct corners {
    ARRAY_FIELDS(struct corner);
};

/*
 * Appends the corners of the contours around the pixels whose index is from `first` to `last`.
 * Neighbours merge, and only corners where a contour turns are given. The pixels lie to the right
 * of the way, so outer contours run clockwise. Those that meet at a corner do not cross.
 */
bool trace_pixels(const struct image *indices, unsigned first, unsigned last,
                  struct corners *corners, struct error *error);
