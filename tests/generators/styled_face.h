/* One set of letters in the styles that games use, so that a test knows which pixels are ink. */
#pragma once

#include "generators/face.h"

// clang-format off
#define PAINT_WHITE {255, 255, 255, 255}
#define PAINT_BLACK {0, 0, 0, 255}
#define PAINT_DIM {72, 72, 72, 255}
// clang-format on

struct face_style {
    struct rgba ink;
    struct rgba band;    /* if not clear, two of the ink's rows have this colour */
    struct rgba outline; /* if not clear, it surrounds the ink */
    struct rgba shadow;  /* if not clear, it lies `shadow_step` to the right and down */
    int shadow_step;
};

/* A space, and E, H and O with strokes two pixels thick. E and H are kerned. */
struct face *face_styled(struct face_style style);
