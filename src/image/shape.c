#include "image/shape.h"

#include <limits.h>
#include <math.h>

struct shape shape_create(struct pool *pool, struct box frame)
{
    struct shape empty = {.pool = pool};
    int width = box_width(frame);
    int height = box_height(frame);
    if (width <= 0 || height <= 0)
        return empty;
    struct shape_pixel *cells =
        arena_array(&pool->arena, (size_t)width * (size_t)height, sizeof *cells, pool->error);
    return cells ? (struct shape){pool, frame.left, frame.top, width, height, cells} : empty;
}

int shape_solid_level(struct shape shape)
{
    int peak = 0;
    for (int i = 0; i < shape.width * shape.height; i++)
        peak = max_int(peak, shape.cells[i].cover);
    return max_int(1, peak * 2 / 5);
}

static struct box find_box(struct shape shape, struct box within, int least_cover)
{
    struct box box = {INT_MAX, INT_MAX, INT_MIN, INT_MIN};
    for (int y = within.top; y < within.bottom; y++) {
        int left = within.left;
        int right = within.right;
        while (left < right && shape_cover(&shape, left, y) < least_cover)
            left++;
        while (left < right && shape_cover(&shape, right - 1, y) < least_cover)
            right--;
        if (left < right)
            box = (struct box){min_int(box.left, left), min_int(box.top, y),
                               max_int(box.right, right), y + 1};
    }
    return box.left == INT_MAX ? (struct box){0} : box;
}

struct box shape_bounds(struct shape shape)
{
    return find_box(shape, shape_frame(shape), shape_solid_level(shape));
}

struct shape shape_cut(struct shape shape, struct box box)
{
    box = find_box(shape, box, 1);
    if (box_width(box) == shape.width && box_height(box) == shape.height)
        return shape;
    struct shape part = shape_create(shape.pool, box);
    for (int y = box.top; y < box.bottom; y++)
        for (int x = box.left; x < box.right; x++)
            shape_put(&part, x, y, shape_get(&shape, x, y));
    return part;
}

struct shape shape_trim(struct shape shape)
{
    return shape_cut(shape, shape_frame(shape));
}

struct shape shape_rows(struct shape shape, int top, int bottom)
{
    struct box box = shape_frame(shape);
    box.top = max_int(box.top, top);
    box.bottom = min_int(box.bottom, bottom);
    return shape_cut(shape, box);
}

struct shape shape_columns(struct shape shape, int left, int right)
{
    struct box box = shape_frame(shape);
    box.left = max_int(box.left, left);
    box.right = min_int(box.right, right);
    return shape_cut(shape, box);
}

struct shape shape_join(struct shape first, struct shape second)
{
    if (shape_is_empty(first) || shape_is_empty(second))
        return shape_is_empty(first) ? second : first;
    struct box a = shape_frame(first);
    struct box b = shape_frame(second);
    struct box box = {min_int(a.left, b.left), min_int(a.top, b.top), max_int(a.right, b.right),
                      max_int(a.bottom, b.bottom)};
    struct shape both = shape_create(first.pool, box);
    for (int y = box.top; y < box.bottom; y++) {
        for (int x = box.left; x < box.right; x++) {
            struct shape_pixel one = shape_get(&first, x, y);
            struct shape_pixel other = shape_get(&second, x, y);
            shape_put(&both, x, y, other.cover > one.cover ? other : one);
        }
    }
    return both;
}

struct shape shape_transpose(struct shape shape)
{
    struct box box = shape_frame(shape);
    struct shape turned =
        shape_create(shape.pool, (struct box){box.top, box.left, box.bottom, box.right});
    for (int y = box.top; y < box.bottom; y++)
        for (int x = box.left; x < box.right; x++)
            shape_put(&turned, y, x, shape_get(&shape, x, y));
    return turned;
}

struct shape shape_mirror(struct shape shape)
{
    struct box solid = shape_bounds(shape);
    struct box box = shape_frame(shape);
    int sum = solid.left + solid.right;
    struct shape mirrored = shape_create(
        shape.pool, (struct box){sum - box.right, box.top, sum - box.left, box.bottom});
    for (int y = box.top; y < box.bottom; y++)
        for (int x = box.left; x < box.right; x++)
            shape_put(&mirrored, sum - 1 - x, y, shape_get(&shape, x, y));
    return mirrored;
}

struct shape shape_flip(struct shape shape)
{
    return shape_transpose(shape_mirror(shape_transpose(shape)));
}

struct shape shape_sharpen(struct shape shape)
{
    struct shape sharp = shape_create(shape.pool, shape_frame(shape));
    int level = shape_solid_level(shape) * 6 / 5;
    for (int i = 0; i < sharp.width * sharp.height; i++)
        sharp.cells[i].cover = shape.cells[i].cover >= level ? FULL_COVER : 0;
    return shape_trim(sharp);
}

struct span shape_span(struct shape shape, double slant, double at_y)
{
    int level = shape_solid_level(shape);
    double left = INFINITY;
    double right = -INFINITY;
    for (int y = shape.top; y < shape.top + shape.height; y++) {
        double lean = slant * (y + 0.5 - at_y);
        for (int x = shape.left; x < shape.left + shape.width; x++) {
            double share = shape_cover(&shape, x, y) / (double)FULL_COVER;
            if (shape_cover(&shape, x, y) < level)
                continue;
            double before = shape_cover(&shape, x - 1, y) / (double)FULL_COVER;
            double after = shape_cover(&shape, x + 1, y) / (double)FULL_COVER;
            left = fmin(left, x + 1 - share - before + lean);
            right = fmax(right, x + share + after + lean);
        }
    }
    return isinf(left) ? (struct span){0} : (struct span){left, right};
}

struct span shape_first_stroke(struct shape shape, int y)
{
    int level = shape_solid_level(shape);
    int x = shape.left;
    while (x < shape.left + shape.width && shape_cover(&shape, x, y) < level)
        x++;
    double from = x + 1;
    from -= (shape_cover(&shape, x - 1, y) + shape_cover(&shape, x, y)) / (double)FULL_COVER;
    double sum = shape_cover(&shape, x - 1, y);
    for (; shape_cover(&shape, x, y) >= level; x++)
        sum += shape_cover(&shape, x, y);
    return (struct span){from, from + (sum + shape_cover(&shape, x, y)) / FULL_COVER};
}

double shape_area(struct shape shape)
{
    double sum = 0;
    for (int i = 0; i < shape.width * shape.height; i++)
        sum += shape.cells[i].cover;
    return sum / FULL_COVER;
}

double dice_coefficient(struct shape first, struct shape second)
{
    double shared = 0;
    for (int y = first.top; y < first.top + first.height; y++)
        for (int x = first.left; x < first.left + first.width; x++)
            shared += min_int(shape_cover(&first, x, y), shape_cover(&second, x, y));
    return shared > 0 ? 2 * shared / FULL_COVER / (shape_area(first) + shape_area(second)) : 0;
}
