/* What may be asked about a pixel near a shape, to decide its colour. */
#pragma once

#include "draft/letter.h"

struct scene {
    const struct study *study;
    struct shape ink;
    struct shape nearness; /* the higher, the nearer to ink */
};

/* Distances are known up to `reach` pixels from the ink. */
struct scene scene_make(const struct study *study, struct shape ink, int reach, struct pool *pool);

/* From 0 to 255. `clue` is below CLUE_COUNT. */
int scene_clue(const struct scene *scene, int clue, int x, int y);
