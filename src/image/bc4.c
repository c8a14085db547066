/* Encodes a BC4 block: it tries the ends that the levels suggest, and then nudges the best. */
#include "image/bc4.h"

#include <stdlib.h>

#include "base/numbers.h"

/* A pixel to spare counts as this many times farther off, so it moves only to avert far worse. */
enum {
    KEPT_WEIGHT = 16,
    NEAR_AN_END = 16, /* such a level may become 0 or 255, and leave the six to the others */
    FIRST_NUDGE = 16
};

struct search {
    const struct rgba *pixels;
    unsigned kept;
    uint64_t best_cost;
    uint64_t best_block;
};

static void try_ends(struct search *search, int first, int second)
{
    if (search->best_cost == 0)
        return;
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
        miss *= search->kept >> p & 1 ? KEPT_WEIGHT : 1;
        cost += miss * miss * miss; /* the cube keeps the worst pixel near */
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

static void nudge_ends(struct search *search)
{
    for (int step = FIRST_NUDGE; step > 0 && search->best_cost > 0;) {
        uint64_t before = search->best_cost;
        int first = (int)(search->best_block & 0xFF);
        int second = (int)(search->best_block >> 8 & 0xFF);
        for (int move = -step; move <= step; move += 2 * step) {
            try_ends(search, clamp_int(first + move, 0, 255), second);
            try_ends(search, first, clamp_int(second + move, 0, 255));
        }
        if (search->best_cost == before)
            step /= 4;
    }
}

void bc4_encode(uint8_t *data, size_t n, const struct rgba *pixels, unsigned kept)
{
    uint8_t *block = data + n * 8;
    struct search search = {.pixels = pixels, .kept = kept, .best_cost = UINT64_MAX};
    int low = 255;
    int high = 0;
    int inner_low = 255;
    int inner_high = 0;
    for (unsigned p = 0; p < BLOCK_PIXELS; p++) {
        int level = pixels[p].a;
        if (level > 0 && level < 255) {
            low = min_int(low, level);
            high = max_int(high, level);
        }
        if (level > NEAR_AN_END && level < 255 - NEAR_AN_END) {
            inner_low = min_int(inner_low, level);
            inner_high = max_int(inner_high, level);
        }
    }
    try_ends(&search, block[0], block[1]);
    try_range(&search, low, high);
    try_ends(&search, inner_low, inner_high);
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
    nudge_ends(&search);
    for (unsigned i = 0; i < 8; i++)
        block[i] = (uint8_t)(search.best_block >> 8 * i);
}
