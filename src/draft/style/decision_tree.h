/* Learns from examples which pixel goes with which surroundings. */
#pragma once

#include "base/arena.h"
#include "pixels/image.h"

enum {
    CLUE_COUNT = 29
};

struct example {
    uint8_t clues[CLUE_COUNT];
    struct rgba pixel; /* as the font stores it: an index is in `r` */
    struct rgba look;  /* its colour, times its alpha */
};

/* A leaf has no branches. */
struct decision {
    const struct decision *branches; /* for a clue below the threshold, and for the others */
    uint8_t clue;
    uint8_t threshold;
    struct rgba pixel;
};

struct grower {
    bool is_smooth;   /* colours that are close count as one */
    bool takes_votes; /* a leaf gives its commonest index, rather than its most average pixel */
    struct arena *arena;
    struct error *error;
};

/* Reorders the examples. Of two clues that explain as much, the earlier is asked. */
bool decision_tree_grow(const struct grower *grower, struct decision *root,
                        struct example *examples, size_t count);
