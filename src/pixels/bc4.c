/* Encodes a BC4 block by trying the ends that its own levels suggest, and keeping the best. */
#include "pixels/bc4.h"

#include <stdlib.h>

#include "base/numbers.h"

/* A pixel to spare counts as this many others, so it moves only to avert a far larger fault. */
enum {
    KEPT_WEIGHT = 256
};

struct search {
    const struct rgba *pixels;
    unsigned kept;
    uint64_t best_cost;
    uint64_t best_block;
};

static void try_ends(struct search *search, int first, int second)
{
    uint8_t levels[BC4_LEVELS];
    bc4_levels(first, second, levels);
    uint64_t block = (uint64_t)(first | second << 8);
    uint64_t cost = 0;
    for (unsigned p = 0; p < BLOCK_PIXELS; p++) {
        int wanted = search->pixels[p].a;
        unsigned nearest = 0;
        for (unsigned i = 1; i < BC4_LEVELS; i++)
            if (abs(levels[i] - wanted) < abs(levels[nearest] - wanted))
                nearest = i;
        uint64_t miss = (uint64_t)abs(levels[nearest] - wanted);
        cost += miss * miss * (search->kept >> p & 1 ? KEPT_WEIGHT : 1);
        if (cost >= search->best_cost || (miss > 0 && (wanted == 0 || wanted == 255)))
            return;
        block |= (uint64_t)nearest << (16 + 3 * p);
    }
    search->best_cost = cost;
    search->best_block = block;
}

/* The ends in rising order give six levels with 0 and 255; in falling order, eight. */
static void try_range(struct search *search, int low, int high)
{
    try_ends(search, low, high);
    try_ends(search, high, low);
}

void bc4_encode(uint8_t *data, size_t n, const struct rgba *pixels, unsigned kept)
{
    uint8_t *block = data + n * 8;
    struct search search = {.pixels = pixels, .kept = kept, .best_cost = UINT64_MAX};
    int low = 255;
    int high = 0;
    for (unsigned p = 0; p < BLOCK_PIXELS; p++) {
        if (pixels[p].a > 0 && pixels[p].a < 255) {
            low = min_int(low, pixels[p].a);
            high = max_int(high, pixels[p].a);
        }
    }
    try_ends(&search, block[0], block[1]);
    try_range(&search, low, high);
    try_range(&search, 0, high);
    try_range(&search, low, 255);
    try_range(&search, 0, 255);
    /* A level between two others may be met exactly if it is an end itself. */
    for (unsigned p = 0; p < BLOCK_PIXELS && kept && search.best_cost > 0; p++) {
        if (kept >> p & 1 && pixels[p].a > low && pixels[p].a < high) {
            try_ends(&search, low, pixels[p].a);
            try_ends(&search, pixels[p].a, high);
        }
    }
    for (unsigned i = 0; i < 8; i++)
        block[i] = (uint8_t)(search.best_block >> 8 * i);
}
