#include "draft/style/scene.h"

#include <stdlib.h>

#include "draft/style/decision_tree.h"

enum {
    DISTANCE_UNIT = 20, /* to a pixel */
    NEAREST = 255,
    BORDER = 2 /* blank cells around the nearness, as far as a step goes */
};

/* What the tree may ask about a pixel. The rest of the clues are the covers of its neighbours. */
enum clue {
    CLUE_COVER,
    CLUE_DISTANCE,        /* from the ink */
    CLUE_SHADOW_DISTANCE, /* from where the ink's shadow would fall */
    CLUE_ROW,
    CLUE_OFF_MIDDLE,
    CLUE_NEIGHBOURS,
};

static const struct step {
    int x, y;
} neighbours[CLUE_COUNT - CLUE_NEIGHBOURS] = {
    {-1, 0}, {0, -1}, {1, 0}, {0, 1}, {-1, -1}, {1, -1},  {-1, 1}, {1, 1},
    {-2, 0}, {0, -2}, {2, 0}, {0, 2}, {-2, -1}, {-1, -2}, {1, -2}, {2, -1},
    {-2, 1}, {-1, 2}, {1, 2}, {2, 1}, {-2, -2}, {2, -2},  {-2, 2}, {2, 2},
};

/* Carries distances on from the neighbours that come earlier, or with a `sign` of -1 later. */
static void spread_nearness(struct shape *nearness, int sign)
{
    static const struct {
        int x, y, length;
    } steps[] = {{-1, 0, 20},  {0, -1, 20},  {-1, -1, 28}, {1, -1, 28},
                 {-2, -1, 45}, {-1, -2, 45}, {1, -2, 45},  {2, -1, 45}};
    int width = nearness->width;
    for (int row = BORDER; row < nearness->height - BORDER; row++) {
        int y = sign > 0 ? row : nearness->height - 1 - row;
        for (int column = BORDER; column < width - BORDER; column++) {
            struct cell *cell =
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

struct scene scene_make(const struct study *study, struct shape ink, int reach, struct pool *pool)
{
    struct scene scene = {.study = study, .ink = ink};
    if (reach == 0)
        return scene;
    scene.nearness = shape_create(pool, box_grow(shape_frame(ink), reach + BORDER));
    for (int y = ink.top; y < ink.top + ink.height; y++) {
        for (int x = ink.left; x < ink.left + ink.width; x++) {
            int cover = shape_cover(&ink, x, y);
            int distance = (FULL_COVER - cover) * DISTANCE_UNIT / FULL_COVER;
            if (cover > 0)
                shape_put(&scene.nearness, x, y,
                          (struct cell){.cover = (uint8_t)(NEAREST - distance)});
        }
    }
    spread_nearness(&scene.nearness, 1);
    spread_nearness(&scene.nearness, -1);
    return scene;
}

int scene_clue(const struct scene *scene, int clue, int x, int y)
{
    const struct study *study = scene->study;
    struct ink_box backing = study->backing;
    switch (clue) {
    case CLUE_COVER:
        return shape_cover(&scene->ink, x, y);
    case CLUE_DISTANCE:
        return shape_cover(&scene->nearness, x, y);
    case CLUE_SHADOW_DISTANCE:
        return shape_cover(&scene->nearness, x - backing.right + backing.left,
                           y - backing.bottom + backing.top);
    case CLUE_ROW:
        return clamp_int(y - study->room.top, 0, UINT8_MAX);
    case CLUE_OFF_MIDDLE:
        /* Only a texture depends on it. Elsewhere it would explain things by chance. */
        if (!study->own.keeps_texture || shape_cover(&scene->ink, x, y) == 0)
            return 0;
        return abs(2 * (x - scene->ink.left) + 1 - scene->ink.width) * 32 / scene->ink.width;
    default:
        return shape_cover(&scene->ink, x + neighbours[clue - CLUE_NEIGHBOURS].x,
                           y + neighbours[clue - CLUE_NEIGHBOURS].y);
    }
}
