/* Rectangles, in pixels. */
#pragma once

#include <stdbool.h>

#include "base/numbers.h"

/* By its edges, as a bounding box is. The right and the bottom one lie just outside it. */
struct box {
    int left;
    int top;
    int right;
    int bottom;
};

static inline int box_width(struct box box)
{
    return box.right - box.left;
}

static inline int box_height(struct box box)
{
    return box.bottom - box.top;
}

static inline struct box box_grow(struct box box, int margin)
{
    return (struct box){box.left - margin, box.top - margin, box.right + margin,
                        box.bottom + margin};
}

static inline struct box box_move(struct box box, int right, int down)
{
    return (struct box){box.left + right, box.top + down, box.right + right, box.bottom + down};
}

/* The smallest box around both. One without width counts for nothing. */
static inline struct box box_join(struct box a, struct box b)
{
    if (box_width(a) == 0 || box_width(b) == 0)
        return box_width(a) == 0 ? b : a;
    return (struct box){min_int(a.left, b.left), min_int(a.top, b.top), max_int(a.right, b.right),
                        max_int(a.bottom, b.bottom)};
}

static inline bool box_holds(struct box outer, struct box inner)
{
    return inner.left >= outer.left && inner.top >= outer.top && inner.right <= outer.right &&
           inner.bottom <= outer.bottom;
}

/* By its corner and its size, as something that is drawn is. */
struct rect {
    int x, y, width, height;
};

static inline struct rect rect_intersect(struct rect a, struct rect b)
{
    int x = max_int(a.x, b.x);
    int y = max_int(a.y, b.y);
    return (struct rect){x, y, min_int(a.x + a.width, b.x + b.width) - x,
                         min_int(a.y + a.height, b.y + b.height) - y};
}
