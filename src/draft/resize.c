#include "draft/resize.h"

#include <limits.h>
#include <math.h>
#include <stdlib.h>

enum {
    SMALL_SHAPE = 13 /* up to this height, a blurred bar shows more than a missing row */
};

static struct shape stretch_rows(struct shape shape, int from_top, int from_height, int to_top,
                                 int to_height)
{
    if (from_height <= 0 || to_height <= 0 || from_height == to_height)
        return shape_move(shape, 0, to_top - from_top);
    double step = (double)from_height / to_height;
    struct box box = shape_frame(shape);
    box.top = to_top + (int)floor((box.top - from_top) / step);
    box.bottom = to_top + (int)ceil((box.bottom - from_top) / step);
    struct shape stretched = shape_create(shape.pool, box);
    for (int y = box.top; y < box.bottom; y++) {
        double start = from_top + (y - to_top) * step;
        for (int x = box.left; x < box.right; x++) {
            double sum = 0;
            for (int row = (int)floor(start); row < start + step; row++)
                sum +=
                    shape_cover(&shape, x, row) * (fmin(row + 1, start + step) - fmax(row, start));
            shape_put(&stretched, x, y, (struct shape_pixel){.cover = (uint8_t)lround(sum / step)});
        }
    }
    return stretched;
}

struct shape resize_smoothly(struct shape shape, struct box from, struct box to)
{
    shape = stretch_rows(shape, from.top, box_height(from), to.top, box_height(to));
    if (box_width(from) == box_width(to))
        return shape_move(shape, to.left - from.left, 0);
    shape =
        stretch_rows(shape_transpose(shape), from.left, box_width(from), to.left, box_width(to));
    return shape_transpose(shape);
}

static int row_difference(const struct shape *shape, int y, int other)
{
    int sum = 0;
    for (int x = shape->left; x < shape->left + shape->width; x++)
        sum += abs(shape_cover(shape, x, y) - shape_cover(shape, x, other));
    return sum;
}

bool resize_has_spare_row(struct shape shape)
{
    for (int y = shape.top + 1; y < shape.top + shape.height; y++)
        if (row_difference(&shape, y, y - 1) < FULL_COVER / 2)
            return true;
    return false;
}

static int cover_near(const struct shape *shape, int x, int y)
{
    return max_int(shape_cover(shape, x, y),
                   max_int(shape_cover(shape, x - 1, y), shape_cover(shape, x + 1, y)));
}

/* How much it hurts to lose a pixel, by what it is part of. The weights were tuned by eye. */
enum {
    BAR_WORTH = 2,     /* ink with none straight above or below it */
    COUNTER_WORTH = 5, /* a gap between ink above and below */
    DOT_WORTH = 8      /* ink that touches none in either neighbouring row */
};

/* What the shape would lose with this row: a bar, a counter, or the link between two rows. */
static int row_worth(const struct shape *shape, int y)
{
    int worth = min_int(row_difference(shape, y, y - 1), row_difference(shape, y, y + 1));
    for (int x = shape->left; x < shape->left + shape->width; x++) {
        int above = shape_cover(shape, x, y - 1);
        int here = shape_cover(shape, x, y);
        int below = shape_cover(shape, x, y + 1);
        worth += BAR_WORTH * max_int(0, here - max_int(above, below));
        worth += COUNTER_WORTH * max_int(0, min_int(above, below) - here);
        int near_above = cover_near(shape, x, y - 1);
        int near_below = cover_near(shape, x, y + 1);
        worth += DOT_WORTH * max_int(0, here - max_int(near_above, near_below));
        int link = min_int(here, min_int(near_above, near_below));
        int kept = max_int(min_int(above, near_below), min_int(below, near_above));
        worth += max_int(0, link - kept);
    }
    return worth;
}

/* Of equal rows, one from a long run of thin rows goes first, which keeps bars and proportions. */
static int find_spare_row(const struct shape *shape)
{
    struct box box = shape_bounds(*shape);
    int margin = box_height(box) > 2 ? 1 : 0;
    int best = box.top;
    int64_t least = INT64_MAX;
    for (int y = box.top + margin; y < box.bottom - margin; y++) {
        int64_t cost = (int64_t)row_worth(shape, y) * 8 +
                       row_difference(shape, y, shape->top - 1) * 8 / shape->width;
        for (int row = box.top; row < box.bottom; row++)
            if (abs(row - y) <= 3 && row_difference(shape, y, row) < FULL_COVER / 2)
                cost -= FULL_COVER;
        if (cost < least) {
            least = cost;
            best = y;
        }
    }
    return best;
}

/* Moves the rows above `row` down over it, or with a `change` of 1 up, so that it is doubled. */
static struct shape shift_rows(struct shape shape, int row, int change)
{
    struct box box = shape_frame(shape);
    box.top -= change;
    struct shape shifted = shape_create(shape.pool, box);
    for (int y = box.top; y < box.bottom; y++) {
        bool moves = change > 0 ? y < row : y <= row;
        for (int x = box.left; x < box.right; x++)
            shape_put(&shifted, x, y, shape_get(&shape, x, moves ? y + change : y));
    }
    return shifted;
}

struct shape resize_height(struct shape shape, int height, bool is_crisp)
{
    struct box from = shape_bounds(shape);
    int change = max_int(1, height) - box_height(from);
    bool is_small = box_height(from) <= SMALL_SHAPE && abs(change) * 4 <= box_height(from);
    if (!is_crisp && !is_small) {
        struct box to = from;
        to.top -= change;
        return resize_smoothly(shape, from, to);
    }
    for (int i = 0; i < abs(change) && !shape_is_empty(shape); i++)
        shape = shift_rows(shape, find_spare_row(&shape), change > 0 ? 1 : -1);
    return shape_trim(shape);
}

struct shape resize_width(struct shape shape, int width, bool is_crisp)
{
    struct shape resized = shape_transpose(resize_height(shape_transpose(shape), width, is_crisp));
    return shape_move(resized, shape_bounds(shape).left - shape_bounds(resized).left, 0);
}
