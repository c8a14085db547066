/* A racing track: blocks of quadrilaterals in world coordinates, with y up. */
#pragma once

#include <math.h>
#include <stdbool.h>
#include <stdint.h>

/* A vertex without a place is all NaN, and no quad uses it. */
struct point {
    float x, y, z;
};

static inline struct point point_or_origin(struct point point)
{
    return isnan(point.x) ? (struct point){0} : point;
}

enum surface {
    SURFACE_GROUND,
    SURFACE_LANE_MARKING,
    SURFACE_OBJECT,
    SURFACE_COUNT,
};

struct quad {
    uint32_t corners[4]; /* indices into the track's vertices */
    uint32_t block;      /* the block count for objects of the whole track */
    uint8_t surface;
};

struct track_block {
    struct point centre;
    uint32_t first_vertex;
    uint32_t vertex_count;
    uint32_t polygon_count;
    uint32_t object_count;
    uint32_t sound_count;
    uint32_t light_count;
};

struct track_texture {
    uint16_t width;
    uint16_t height;
    uint16_t id;
    bool is_lane;
};

struct track {
    struct track_block *blocks;
    struct track_texture *textures;
    struct point *vertices; /* of the blocks, then of the extra objects */
    struct quad *quads;
    uint32_t block_count;
    uint32_t texture_count;
    uint32_t vertex_count;
    uint32_t block_vertex_count;
    uint32_t quad_count;
};
