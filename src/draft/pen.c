#include "draft/pen.h"

#include <math.h>
#include <string.h>

enum {
    SAMPLES = 4 /* along each side of a pixel */
};

static double weight_at(const struct stroke *stroke, double position)
{
    double share = position / max_int(1, stroke->count - 1);
    return stroke->first_weight + (stroke->last_weight - stroke->first_weight) * share;
}

static bool is_inside(const struct stroke *stroke, double x, double y)
{
    for (int i = 0; i < stroke->count; i++) {
        struct pen_point from = stroke->points[i];
        bool is_joint = stroke->count == 1 || (i > 0 && i < stroke->count - 1);
        if (is_joint && hypot(x - from.x, y - from.y) <= weight_at(stroke, i) / 2)
            return true;
        if (i == stroke->count - 1)
            break;
        double run = stroke->points[i + 1].x - from.x;
        double rise = stroke->points[i + 1].y - from.y;
        double length = fmax(hypot(run, rise), 1e-6);
        double along = ((x - from.x) * run + (y - from.y) * rise) / (length * length);
        double aside = fabs((x - from.x) * rise - (y - from.y) * run) / length;
        if (along >= 0 && along <= 1 && aside <= weight_at(stroke, i + along) / 2)
            return true;
    }
    return false;
}

static struct box stroke_frame(const struct stroke *stroke)
{
    struct pen_point low = stroke->points[0];
    struct pen_point high = low;
    for (const struct pen_point *at = stroke->points; at < stroke->points + stroke->count; at++) {
        low = (struct pen_point){fmin(low.x, at->x), fmin(low.y, at->y)};
        high = (struct pen_point){fmax(high.x, at->x), fmax(high.y, at->y)};
    }
    struct box box = {(int)floor(low.x), (int)floor(low.y), (int)ceil(high.x), (int)ceil(high.y)};
    return box_grow(box, (int)ceil(fmax(stroke->first_weight, stroke->last_weight) / 2));
}

struct shape pen_stroke(struct pool *pool, struct stroke stroke)
{
    struct box box = stroke_frame(&stroke);
    struct shape shape = shape_create(pool, box);
    for (int y = box.top; y < box.bottom; y++) {
        for (int x = box.left; x < box.right; x++) {
            int hits = 0;
            for (int row = 0; row < SAMPLES; row++)
                for (int column = 0; column < SAMPLES; column++)
                    hits +=
                        is_inside(&stroke, x + (column + 0.5) / SAMPLES, y + (row + 0.5) / SAMPLES);
            uint8_t cover = (uint8_t)(hits * FULL_COVER / (SAMPLES * SAMPLES));
            shape_put(&shape, x, y, (struct shape_pixel){.cover = cover});
        }
    }
    return shape_trim(shape);
}

struct shape pen_line(struct pool *pool, struct pen_point from, struct pen_point to, double weight)
{
    return pen_stroke(pool, (struct stroke){(struct pen_point[]){from, to}, 2, weight, weight});
}

struct shape pen_box(struct pool *pool, struct box box)
{
    struct shape shape = shape_create(pool, box);
    for (int i = 0; i < shape.width * shape.height; i++)
        shape.cells[i].cover = FULL_COVER;
    return shape;
}

struct shape pen_pattern(struct pool *pool, const char *rows)
{
    int width = (int)strcspn(rows, " ");
    int height = ((int)strlen(rows) + 1) / (width + 1);
    struct shape shape = shape_create(pool, (struct box){.right = width, .bottom = height});
    for (int i = 0; rows[i]; i++)
        if (rows[i] == '#')
            shape_put(&shape, i % (width + 1), i / (width + 1),
                      (struct shape_pixel){.cover = FULL_COVER});
    return shape;
}

struct shape pen_solidify(struct shape stroke)
{
    bool is_tall = stroke.height > stroke.width;
    struct shape level = is_tall ? shape_transpose(stroke) : shape_trim(stroke);
    for (int x = level.left; x < level.left + level.width; x++) {
        struct shape_pixel *strongest = shape_cell(&level, x, level.top);
        for (int y = level.top; y < level.top + level.height; y++)
            if (shape_cover(&level, x, y) > strongest->cover)
                strongest = shape_cell(&level, x, y);
        if (strongest->cover >= FULL_COVER / 4)
            strongest->cover = FULL_COVER;
    }
    return is_tall ? shape_transpose(level) : level;
}
