/*
 * The bare ink of a letter, without colour, outline or shadow. All drafting is done on shapes, and
 * draft/style/ paints the result. Coordinates count from the pen and the top of the line.
 *
 * A shape never changes once it is handed on: each operation returns a new one, in the same pool.
 * If memory runs out that one is empty and the pool has the error, so check once, at the end.
 */
#pragma once

#include "base/arena.h"
#include "base/numbers.h"
#include "image/image.h"

enum {
    FULL_COVER = 255
};

struct pool {
    struct arena arena;
    struct error *error;
};

struct shape_pixel {
    uint8_t cover;
    uint8_t index; /* in the palette, if the cell comes from a glyph whose texture is kept; or 0 */
};

struct shape {
    struct pool *pool;
    int left;
    int top;
    int width;
    int height;
    struct shape_pixel *cells;
};

static inline struct box shape_frame(struct shape shape)
{
    return (struct box){shape.left, shape.top, shape.left + shape.width, shape.top + shape.height};
}

static inline bool shape_is_empty(struct shape shape)
{
    return shape.width == 0;
}

/* NULL outside the shape. */
static inline struct shape_pixel *shape_cell(const struct shape *shape, int x, int y)
{
    unsigned column = (unsigned)(x - shape->left);
    unsigned row = (unsigned)(y - shape->top);
    if (column >= (unsigned)shape->width || row >= (unsigned)shape->height)
        return NULL;
    return &shape->cells[row * (unsigned)shape->width + column];
}

static inline struct shape_pixel shape_get(const struct shape *shape, int x, int y)
{
    const struct shape_pixel *cell = shape_cell(shape, x, y);
    return cell ? *cell : (struct shape_pixel){0};
}

static inline int shape_cover(const struct shape *shape, int x, int y)
{
    return shape_get(shape, x, y).cover;
}

static inline void shape_put(struct shape *shape, int x, int y, struct shape_pixel value)
{
    struct shape_pixel *cell = shape_cell(shape, x, y);
    if (cell)
        *cell = value;
}

static inline struct shape shape_move(struct shape shape, int right, int down)
{
    shape.left += right;
    shape.top += down;
    return shape;
}

/* A shape without ink, to draw on. */
struct shape shape_create(struct pool *pool, struct box frame);

/* The coverage from which a pixel of this shape counts as solid, and not as anti-aliasing. */
int shape_solid_level(struct shape shape);

/* The box of the ink that is solid. */
struct box shape_bounds(struct shape shape);

/* These four leave no blank margin. */
struct shape shape_trim(struct shape shape);
struct shape shape_cut(struct shape shape, struct box box);
struct shape shape_rows(struct shape shape, int top, int bottom);
struct shape shape_columns(struct shape shape, int left, int right);

struct shape shape_join(struct shape first, struct shape second);
struct shape shape_transpose(struct shape shape);

/* shape_mirror() swaps left and right, shape_flip() top and bottom. The solid ink keeps its box. */
struct shape shape_mirror(struct shape shape);
struct shape shape_flip(struct shape shape);

/* Without smoothing. */
struct shape shape_sharpen(struct shape shape);

/* To a fraction of a pixel. */
struct span {
    double from, to;
};

static inline double span_middle(struct span span)
{
    return (span.from + span.to) / 2;
}

/* The width that the ink takes, in a letter that leans by `slant`, as seen at the row `at_y`. */
struct span shape_span(struct shape shape, double slant, double at_y);

/* The first stroke that a row crosses. It is empty if there is none. */
struct span shape_first_stroke(struct shape shape, int y);

/* In pixels. */
double shape_area(struct shape shape);

/* The Dice coefficient, from 0 to 1: how much of their ink two shapes share, as they lie. */
double dice_coefficient(struct shape first, struct shape second);
