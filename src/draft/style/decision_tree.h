/* A regression tree (CART), which learns from examples how a pixel's surroundings colour it. */
#pragma once

#include "base/arena.h"
#include "image/image.h"

enum {
    FEATURE_COUNT = 29
};

struct example {
    uint8_t features[FEATURE_COUNT];
    struct rgba pixel; /* as the font stores it: an index is in `r` */
    struct rgba look;  /* its colour, times its alpha */
};

/* A leaf has no branches. */
struct decision {
    const struct decision *branches; /* for a feature below the threshold, and for the others */
    uint8_t feature;
    uint8_t threshold;
    struct rgba pixel;
};

struct grower {
    bool is_smooth;   /* colours that are close count as one */
    bool takes_votes; /* a leaf gives its commonest index, rather than its most average pixel */
    struct arena *arena;
    struct error *error;
};

/* Reorders the examples. Of two features that split them equally well, the earlier is taken. */
bool decision_tree_grow(const struct grower *grower, struct decision *root,
                        struct example *examples, size_t count);
