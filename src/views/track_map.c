/* map.png: the track from above, with x to the right and z up. Higher ground is lighter. */
#include <math.h>
#include <stdio.h>

#include "base/stats.h"
#include "views/label.h"

/* Polygons may overlap without end, so the rows that they may paint are counted. */
enum {
    LONGEST_SIDE = 1024,
    MARGIN = 32,
    MOST_ROWS = 2000000,
    LABELS = 12
};

struct map {
    struct point low;
    struct point high;
    float scale;
    struct image *canvas;
    uint64_t rows_painted;
};

struct map_point {
    float x, y;
};

static struct map plan_map(const struct track *track)
{
    struct map map = {.low = track->blocks[0].centre, .high = track->blocks[0].centre};
    for (uint32_t i = 0; i < track->block_count + track->block_vertex_count; i++) {
        struct point point = i < track->block_count ? track->blocks[i].centre
                                                    : track->vertices[i - track->block_count];
        map.low = (struct point){fminf(map.low.x, point.x), fminf(map.low.y, point.y),
                                 fminf(map.low.z, point.z)};
        map.high = (struct point){fmaxf(map.high.x, point.x), fmaxf(map.high.y, point.y),
                                  fmaxf(map.high.z, point.z)};
    }
    map.scale = (LONGEST_SIDE - 2 * MARGIN) /
                fmaxf(1, fmaxf(map.high.x - map.low.x, map.high.z - map.low.z));
    return map;
}

static float keep_near(float position)
{
    return fminf(fmaxf(position, -LONGEST_SIDE), 2 * LONGEST_SIDE);
}

static struct map_point project(const struct map *map, struct point point)
{
    return (struct map_point){keep_near(MARGIN + (point.x - map->low.x) * map->scale),
                              keep_near(MARGIN + (map->high.z - point.z) * map->scale)};
}

static struct image_shape shape(struct view_request *request)
{
    struct map map = plan_map(&request->document->track);
    struct map_point corner = project(&map, (struct point){map.high.x, 0, map.low.z});
    return canvas_shape((int)corner.x + MARGIN, (int)corner.y + MARGIN, LAYOUT_RGB);
}

/* Covers every pixel that the outline touches, so walls and thin strips do not vanish. */
static void fill_polygon(struct map *map, const struct map_point *corners, size_t count,
                         struct rgba colour)
{
    float top = corners[0].y;
    float bottom = top;
    for (size_t i = 1; i < count; i++) {
        top = fminf(top, corners[i].y);
        bottom = fmaxf(bottom, corners[i].y);
    }
    for (int y = (int)floorf(top); y <= (int)floorf(bottom) && map->rows_painted < MOST_ROWS;
         y++, map->rows_painted++) {
        float left = 2 * LONGEST_SIDE;
        float right = -LONGEST_SIDE;
        for (size_t i = 0; i < count; i++) {
            struct map_point a = corners[i];
            struct map_point b = corners[(i + 1) % count];
            if (fmaxf(a.y, b.y) < (float)y || fminf(a.y, b.y) > (float)y + 1)
                continue;
            for (int edge = 0; edge < 2; edge++) {
                float along = a.y == b.y
                                  ? (float)edge
                                  : fminf(1, fmaxf(0, ((float)(y + edge) - a.y) / (b.y - a.y)));
                left = fminf(left, a.x + along * (b.x - a.x));
                right = fmaxf(right, a.x + along * (b.x - a.x));
            }
        }
        canvas_fill(map->canvas, (struct rect){(int)left, y, (int)right - (int)left + 1, 1},
                    colour);
    }
}

static struct rgba colour_of(const struct map *map, enum surface surface, float height)
{
    if (surface == SURFACE_LANE_MARKING)
        return (struct rgba){255, 255, 255, 255};
    if (surface == SURFACE_OBJECT)
        return (struct rgba){0x8A, 0x6A, 0x50, 255};
    float level = fminf(1, fmaxf(0, (height - map->low.y) / fmaxf(1, map->high.y - map->low.y)));
    return (struct rgba){(uint8_t)(70 + 130 * level), (uint8_t)(110 + 110 * level),
                         (uint8_t)(80 + 90 * level), 255};
}

static void draw_surface(struct map *map, const struct track *track, enum surface surface)
{
    for (uint32_t n = 0; n < track->quad_count; n++) {
        const struct quad *quad = &track->quads[n];
        if (quad->surface != surface)
            continue;
        struct map_point corners[4];
        for (size_t i = 0; i < COUNT_OF(corners); i++)
            corners[i] = project(map, track->vertices[quad->corners[i]]);
        fill_polygon(map, corners, COUNT_OF(corners),
                     colour_of(map, surface, track->vertices[quad->corners[0]].y));
    }
}

/* The numbers are those of blocks.tsv. */
static void draw_route(struct map *map, const struct track *track)
{
    const struct rgba orange = {255, 176, 48, 255};
    uint32_t label_step = (uint32_t)round_up(divide_up(track->block_count, LABELS), 5);
    for (uint32_t i = 0; i < track->block_count; i++) {
        struct map_point centre = project(map, track->blocks[i].centre);
        int radius = i % label_step == 0 ? 3 : 1;
        canvas_fill(map->canvas,
                    (struct rect){(int)centre.x - radius, (int)centre.y - radius, 2 * radius + 1,
                                  2 * radius + 1},
                    orange);
    }
    for (uint32_t i = 0; i < track->block_count; i += label_step) {
        struct map_point centre = project(map, track->blocks[i].centre);
        char text[16];
        snprintf(text, sizeof text, "%u", i);
        struct rect box = {(int)centre.x + 7, (int)centre.y + 5, label_width(text, 2) + 2,
                           2 * LABEL_HEIGHT + 2};
        box.x = min_int(box.x, (int)map->canvas->shape.width - box.width);
        canvas_fill(map->canvas, box, COLOUR_MARGIN);
        label_draw(map->canvas, box.x + 2, box.y + 2, 2, text, orange);
    }
}

static void paint(struct view_request *request, struct image *canvas)
{
    const struct track *track = &request->document->track;
    struct map map = plan_map(track);
    map.canvas = canvas;
    stats_add(COUNTER_PIXEL_DECODES, 1);
    canvas_fill(canvas, canvas_whole(canvas), COLOUR_MARGIN);
    draw_surface(&map, track, SURFACE_OBJECT);
    draw_surface(&map, track, SURFACE_GROUND);
    draw_surface(&map, track, SURFACE_LANE_MARKING);
    draw_route(&map, track);
    if (map.rows_painted == MOST_ROWS)
        fail_limit(request->error, NO_OFFSET,
                   "its polygons cover more than the limit of %d rows of the map", MOST_ROWS);
}

const struct view view_track_map = {.shape = shape, .paint = paint};
