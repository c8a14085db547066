/* The features of a pixel near a shape, from which the regression tree predicts its colour. */
#pragma once

#include "draft/letter.h"

struct pixel_features {
    const struct font_measurements *measures;
    struct shape ink;
    struct shape nearness; /* the higher, the nearer to ink */
};

/* Distances are known up to `reach` pixels from the ink. */
struct pixel_features pixel_features_of(const struct font_measurements *measures, struct shape ink,
                                        int reach, struct pool *pool);

/* From 0 to 255. `feature` is below FEATURE_COUNT. */
int pixel_feature(const struct pixel_features *features, int feature, int x, int y);
