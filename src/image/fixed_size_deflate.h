/*
 * A deflate stream for enlarged pictures, whose length follows from their geometry alone.
 *
 * The boxes that were painted say which pixels must equal the one above or to the left. Those are
 * written as matches, and the others as literals. All literals are equally long, so the pixels'
 * values make no difference to the length.
 */
#pragma once

#include "base/buffer.h"
#include "image/image.h"

/* A painted part of a picture, and within it: square tiles, each painted all over alike. */
struct tiled_area {
    struct rect box;
    int x, y; /* the corner of a tile, at or before the box's */
    int tile; /* its side; 0 if the whole box is painted alike */
};

/* A picture that was one colour before these were painted on it. */
struct tiled_areas {
    const struct tiled_area *items;
    size_t count;
    bool has_only_extremes; /* every byte of its pixels is 0 or 255 */
};

/* Whether a picture of this shape can be written so. */
bool fixed_size_deflate_suits(const struct image_shape *shape);

/* The zlib stream of the picture's PNG scanlines. */
bool fixed_size_deflate_measure(const struct image_shape *shape, struct tiled_areas tiled_areas,
                                uint64_t *size, struct error *error);
bool fixed_size_deflate_write(const struct image *image, struct tiled_areas tiled_areas,
                              struct buffer *out, struct error *error);
