/*
 * A deflate stream for enlarged pictures, whose length follows from their geometry alone.
 *
 * The boxes that were painted say which pixels must equal the one above or to the left. Those are
 * written as matches, and the others as literals. All literals are equally long, so the pixels'
 * values make no difference to the length.
 */
#pragma once

#include "base/buffer.h"
#include "pixels/image.h"

/* A painted part of a picture, and within it: square tiles, each painted all over alike. */
struct mosaic {
    struct box box;
    int x, y; /* the corner of a tile, at or before the box's */
    int tile; /* its side; 0 if the whole box is painted alike */
};

/* A picture that was one colour before these were painted on it. */
struct mosaics {
    const struct mosaic *items;
    size_t count;
    bool has_only_extremes; /* every byte of its pixels is 0 or 255 */
};

/* Whether a picture of this shape can be written so. */
bool mosaic_suits(const struct image_shape *shape);

/* The zlib stream of the picture's PNG scanlines. */
bool mosaic_measure(const struct image_shape *shape, struct mosaics mosaics, uint64_t *size,
                    struct error *error);
bool mosaic_write(const struct image *image, struct mosaics mosaics, struct buffer *out,
                  struct error *error);
