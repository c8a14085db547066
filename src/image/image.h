/* A decoded picture: 8-bit samples, top row first, rows not padded. */
#pragma once

#include <stddef.h>

#include "base/error.h"
#include "image/box.h"
#include "image/colour.h"

/* Each value is also the bytes per pixel. */
enum pixel_layout {
    LAYOUT_INDEXED = 1,
    LAYOUT_GREY_ALPHA = 2,
    LAYOUT_RGB = 3,
    LAYOUT_RGBA = 4,
};

enum {
    PALETTE_SIZE = 256
};

struct palette {
    struct rgba colours[PALETTE_SIZE];
};

/* All that a PNG's size depends on. It is known from a file's tables alone. */
struct image_shape {
    uint32_t width;
    uint32_t height;
    enum pixel_layout layout;
    unsigned colour_count; /* of an indexed picture; every index is below it */
};

struct image {
    struct image_shape shape;
    uint8_t *pixels;
    struct palette palette;
};

static inline size_t image_row_size(const struct image_shape *shape)
{
    return (size_t)shape->width * shape->layout;
}

static inline uint8_t *image_at(const struct image *image, size_t x, size_t y)
{
    return image->pixels + (y * image->shape.width + x) * image->shape.layout;
}

static inline struct rgba image_get(const struct image *image, size_t x, size_t y)
{
    const uint8_t *at = image_at(image, x, y);
    switch (image->shape.layout) {
    case LAYOUT_INDEXED:
        return image->palette.colours[at[0]];
    case LAYOUT_GREY_ALPHA:
        return (struct rgba){at[0], at[0], at[0], at[1]};
    case LAYOUT_RGB:
        return (struct rgba){at[0], at[1], at[2], 255};
    default:
        return (struct rgba){at[0], at[1], at[2], at[3]};
    }
}

/* An index or a grey level is taken from the red channel. */
static inline void pixel_store(uint8_t *at, enum pixel_layout layout, struct rgba colour)
{
    at[0] = colour.r;
    if (layout == LAYOUT_GREY_ALPHA) {
        at[1] = colour.a;
    } else if (layout != LAYOUT_INDEXED) {
        at[1] = colour.g;
        at[2] = colour.b;
        if (layout == LAYOUT_RGBA)
            at[3] = colour.a;
    }
}

/* Fails if a picture of this size is over the limits. */
bool image_check_size(uint64_t width, uint64_t height, uint64_t offset, struct error *error);

/* Allocates zeroed pixels and a transparent palette. */
bool image_create(struct image *image, struct image_shape shape, struct error *error);
void image_destroy(struct image *image);

/* Copies `width` x `height` pixels at (x, y) of `from` to the corner of `to`, where they exist. */
void image_cut(struct image *to, const struct image *from, int64_t x, int64_t y, uint32_t width,
               uint32_t height);

static inline size_t image_area(const struct image *image)
{
    return (size_t)image->shape.width * image->shape.height;
}

/* The pixel with this number, counting row by row from the top left. */
static inline struct rgba image_nth(const struct image *image, size_t number)
{
    return image_get(image, number, 0);
}

/* The box of the visible pixels, with the picture's corner at `left`, `top`. All 0 if none. */
struct box image_bounds(const struct image *image, int left, int top);

/* The whole picture, if its corner is at `left`, `top`. */
static inline struct box image_box(const struct image *image, int left, int top)
{
    return (struct box){left, top, left + (int)image->shape.width, top + (int)image->shape.height};
}

/* Copies `from` to (x, y) of a picture of the same layout, as far as it lies in `clip`. */
void image_paste(struct image *to, const struct image *from, int x, int y, struct box clip);

bool image_is_opaque(const struct image *image);

/* Whether it consists of one-coloured squares of side `factor`, as enlarged pixel art does. */
bool image_is_enlarged(const struct image *image, uint32_t factor);

/* A background colour unlike the palette's own, for editors that ignore its transparency. */
struct rgba palette_ground(const struct palette *palette, unsigned colour_count);

/* Gives a picture's transparent indices the colour from palette_ground(). */
void image_show_ground(struct image *image);
