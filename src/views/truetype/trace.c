#include "views/truetype/trace.h"

#include <stdlib.h>

/* Clockwise. */
enum heading {
    EAST,
    SOUTH,
    WEST,
    NORTH,
    HEADINGS
};

/* For each corner of the pixels, a bit for each heading in which an untraced edge leaves it. */
struct edge_map {
    uint8_t *corners;
    size_t width;
    size_t height;
};

static void add_pixel(struct edge_map *map, size_t x, size_t y)
{
    uint8_t *top_left = map->corners + y * map->width + x;
    uint8_t *bottom_left = top_left + map->width;
    /* The edges of two neighbours run against each other, and cancel out. */
    if (top_left[1] & 1U << WEST)
        top_left[1] ^= 1U << WEST;
    else
        top_left[0] |= 1U << EAST;
    if (top_left[0] & 1U << SOUTH)
        top_left[0] ^= 1U << SOUTH;
    else
        bottom_left[0] |= 1U << NORTH;
    top_left[1] |= 1U << SOUTH;
    bottom_left[1] |= 1U << WEST;
}

/* Turning right first keeps apart pixels that touch only at a corner. */
static enum heading choose_way(unsigned ways, enum heading heading)
{
    enum heading right = (heading + 1) % HEADINGS;
    if (ways & 1U << right)
        return right;
    return ways & 1U << heading ? heading : (heading + HEADINGS - 1) % HEADINGS;
}

/* It starts at a contour's top left corner, from which the way leads east or south. */
static void follow(struct edge_map *map, size_t start, struct corners *corners)
{
    const ptrdiff_t steps[HEADINGS] = {
        [EAST] = 1, [SOUTH] = (ptrdiff_t)map->width, [WEST] = -1, [NORTH] = -(ptrdiff_t)map->width};
    enum heading heading = map->corners[start] & 1U << EAST ? EAST : SOUTH;
    for (size_t at = start;;) {
        map->corners[at] ^= (uint8_t)(1U << heading);
        at += (size_t)steps[heading];
        enum heading next = choose_way(map->corners[at], heading);
        struct corner corner = {(int16_t)(at % map->width), (int16_t)(at / map->width),
                                .ends_contour = at == start};
        if (corner.ends_contour || next != heading)
            array_push(corners, corner);
        if (corner.ends_contour)
            return;
        heading = next;
    }
}

bool trace_pixels(const struct image *indices, unsigned first, unsigned last,
                  struct corners *corners, struct error *error)
{
    struct edge_map map = {.width = indices->shape.width + 1, .height = indices->shape.height + 1};
    map.corners = calloc(map.width, map.height);
    if (!map.corners)
        return fail_memory(error);
    for (size_t y = 0; y < indices->shape.height; y++)
        for (size_t x = 0; x < indices->shape.width; x++)
            if (*image_at(indices, x, y) >= first && *image_at(indices, x, y) <= last)
                add_pixel(&map, x, y);
    for (size_t at = 0; at < map.width * map.height; at++)
        while (map.corners[at])
            follow(&map, at, corners);
    free(map.corners);
    return array_ok(corners, error);
}
