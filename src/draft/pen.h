/* Draws small things from nothing: strokes for large letters, and pixel patterns for small ones. */
#pragma once

#include "image/shape.h"

struct pen_point {
    double x, y;
};

/* A smoothed line through the points, with square ends. Its weight changes from start to end. */
struct stroke {
    const struct pen_point *points;
    int count;
    double first_weight;
    double last_weight;
};

struct shape pen_stroke(struct pool *pool, struct stroke stroke);
struct shape pen_line(struct pool *pool, struct pen_point from, struct pen_point to, double weight);

struct shape pen_box(struct pool *pool, struct box box);

/* Rows of `#` and `.` with spaces between them, such as ".#. #.#". Its corner is at 0, 0. */
struct shape pen_pattern(struct pool *pool, const char *rows);

/* Makes the strongest pixel solid in each cut across a thin stroke. */
struct shape pen_solidify(struct shape stroke);
