#include "draft/style/pixel_features.h"

#include <stdlib.h>

#include "draft/style/decision_tree.h"

enum {
    DISTANCE_UNIT = 20, /* to a pixel */
    NEAREST = 255,
    BORDER = 2 /* blank cells around the nearness, as far as a step goes */
};

/* The first features. The others are the coverage of the pixel's neighbours. */
enum feature {
    CLUE_COVER,
    CLUE_DISTANCE,        /* from the ink */
    CLUE_SHADOW_DISTANCE, /* from where the ink's shadow would fall */
    CLUE_ROW,
    CLUE_OFF_MIDDLE,
    CLUE_NEIGHBOURS,
};

static const struct step {
    int x, y;
} neighbours[FEATURE_COUNT - CLUE_NEIGHBOURS] = {
    {-1, 0}, {0, -1}, {1, 0}, {0, 1}, {-1, -1}, {1, -1},  {-1, 1}, {1, 1},
    {-2, 0}, {0, -2}, {2, 0}, {0, 2}, {-2, -1}, {-1, -2}, {1, -2}, {2, -1},
    {-2, 1}, {-1, 2}, {1, 2}, {2, 1}, {-2, -2}, {2, -2},  {-2, 2}, {2, 2},
};

/* One pass of the chamfer distance transform: forwards, or with a `sign` of -1 backwards. */
static void chamfer_transform(struct shape *nearness, int sign)
{
    static const struct {
        int x, y, length;
    } steps[] = {{-1, 0, 20},  {0, -1, 20},  {-1, -1, 28}, {1, -1, 28},
                 {-2, -1, 45}, {-1, -2, 45}, {1, -2, 45},  {2, -1, 45}};
    int width = nearness->width;
    for (int row = BORDER; row < nearness->height - BORDER; row++) {
        int y = sign > 0 ? row : nearness->height - 1 - row;
        for (int column = BORDER; column < width - BORDER; column++) {
            struct shape_pixel *cell =
                &nearness->cells[y * width + (sign > 0 ? column : width - 1 - column)];
            int best = cell->cover;
            for (size_t i = 0; i < COUNT_OF(steps) && best < NEAREST - DISTANCE_UNIT; i++) {
                int offset = sign * (steps[i].y * width + steps[i].x);
                best = max_int(best, cell[offset].cover - steps[i].length);
            }
            cell->cover = (uint8_t)best;
        }
    }
}

struct pixel_features pixel_features_of(const struct font_measurements *measures, struct shape ink,
                                        int reach, struct pool *pool)
{
    struct pixel_features features = {.measures = measures, .ink = ink};
    if (reach == 0)
        return features;
    features.nearness = shape_create(pool, box_grow(shape_frame(ink), reach + BORDER));
    for (int y = ink.top; y < ink.top + ink.height; y++) {
        for (int x = ink.left; x < ink.left + ink.width; x++) {
            int cover = shape_cover(&ink, x, y);
            int distance = (FULL_COVER - cover) * DISTANCE_UNIT / FULL_COVER;
            if (cover > 0)
                shape_put(&features.nearness, x, y,
                          (struct shape_pixel){.cover = (uint8_t)(NEAREST - distance)});
        }
    }
    chamfer_transform(&features.nearness, 1);
    chamfer_transform(&features.nearness, -1);
    return features;
}

int pixel_feature(const struct pixel_features *features, int feature, int x, int y)
{
    const struct font_measurements *measures = features->measures;
    struct box backing = measures->backing;
    switch (feature) {
    case CLUE_COVER:
        return shape_cover(&features->ink, x, y);
    case CLUE_DISTANCE:
        return shape_cover(&features->nearness, x, y);
    case CLUE_SHADOW_DISTANCE:
        return shape_cover(&features->nearness, x - backing.right + backing.left,
                           y - backing.bottom + backing.top);
    case CLUE_ROW:
        return clamp_int(y - measures->room.top, 0, UINT8_MAX);
    case CLUE_OFF_MIDDLE:
        /* Only a texture depends on it. Elsewhere it would explain things by chance. */
        if (!measures->glyphs.keeps_texture || shape_cover(&features->ink, x, y) == 0)
            return 0;
        return abs(2 * (x - features->ink.left) + 1 - features->ink.width) * 32 /
               features->ink.width;
    default:
        return shape_cover(&features->ink, x + neighbours[feature - CLUE_NEIGHBOURS].x,
                           y + neighbours[feature - CLUE_NEIGHBOURS].y);
    }
}
