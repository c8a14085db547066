/* BC1 to BC5, the first three of which are DXT1, DXT3 and DXT5; and the GameCube's CMPR. */
#include <stdlib.h>

#include "base/numbers.h"
#include "image/texel.h"

static struct rgba blend(struct rgba a, int a_weight, struct rgba b, int b_weight)
{
    int total = a_weight + b_weight;
    return (struct rgba){
        (uint8_t)((a.r * a_weight + b.r * b_weight) / total),
        (uint8_t)((a.g * a_weight + b.g * b_weight) / total),
        (uint8_t)((a.b * a_weight + b.b * b_weight) / total),
        255,
    };
}

static void make_colours(unsigned first, unsigned second, bool may_be_transparent,
                         struct rgba colours[static 4])
{
    colours[0] = rgba_from_565(first);
    colours[1] = rgba_from_565(second);
    if (first > second || !may_be_transparent) {
        colours[2] = blend(colours[0], 2, colours[1], 1);
        colours[3] = blend(colours[0], 1, colours[1], 2);
    } else {
        colours[2] = blend(colours[0], 1, colours[1], 1);
        colours[3] = (struct rgba){0};
    }
}

static void decode_colour_block(const uint8_t *block, bool may_be_transparent, struct rgba *out)
{
    struct rgba colours[4];
    make_colours(load_u16le(block), load_u16le(block + 2), may_be_transparent, colours);
    uint32_t indices = load_u32le(block + 4);
    for (unsigned p = 0; p < BLOCK_PIXELS; p++)
        out[p] = colours[indices >> 2 * p & 3];
}

/* A block of one channel: two end levels, then a choice among eight levels for each pixel. */

enum {
    BC4_LEVELS = 8
};

static inline void bc4_levels(int first, int second, uint8_t levels[static BC4_LEVELS])
{
    levels[0] = (uint8_t)first;
    levels[1] = (uint8_t)second;
    if (first > second) {
        for (int i = 2; i < 8; i++)
            levels[i] = (uint8_t)(((8 - i) * first + (i - 1) * second) / 7);
    } else {
        for (int i = 2; i < 6; i++)
            levels[i] = (uint8_t)(((6 - i) * first + (i - 1) * second) / 5);
        levels[6] = 0;
        levels[7] = 255;
    }
}

/* A pixel to spare counts as this many times farther off, so it moves only to avert far worse. */
enum {
    KEPT_WEIGHT = 16,
    NEAR_AN_END = 16, /* such a level may become 0 or 255, and leave the six to the others */
    FIRST_NUDGE = 16
};

struct level_search {
    const struct rgba *pixels;
    unsigned kept;
    uint64_t best_cost;
    uint64_t best_block;
};

static void try_ends(struct level_search *search, int first, int second)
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
static void try_range(struct level_search *search, int low, int high)
{
    try_ends(search, low, high);
    try_ends(search, high, low);
}

static void nudge_ends(struct level_search *search)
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

/* Encodes the pixels' alpha. 0 and 255 stay exact, to avoid specks and holes. */
static void bc4_encode(uint8_t *data, size_t n, const struct rgba *pixels, unsigned kept)
{
    uint8_t *block = data + n * 8;
    struct level_search search = {.pixels = pixels, .kept = kept, .best_cost = UINT64_MAX};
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

static void decode_channel_block(const uint8_t *block, uint8_t out[static BLOCK_PIXELS])
{
    uint8_t levels[BC4_LEVELS];
    bc4_levels(block[0], block[1], levels);
    uint64_t indices = load_u64le(block) >> 16;
    for (unsigned p = 0; p < BLOCK_PIXELS; p++)
        out[p] = levels[indices >> 3 * p & 7];
}

static void decode_bc1(const uint8_t *data, size_t n, struct rgba *out)
{
    decode_colour_block(data + n * 8, true, out);
}

static void decode_bc2(const uint8_t *data, size_t n, struct rgba *out)
{
    decode_colour_block(data + n * 16 + 8, false, out);
    uint64_t alphas = load_u64le(data + n * 16);
    for (unsigned p = 0; p < BLOCK_PIXELS; p++)
        out[p].a = widen_4((unsigned)(alphas >> 4 * p));
}

static void decode_bc3(const uint8_t *data, size_t n, struct rgba *out)
{
    uint8_t alphas[BLOCK_PIXELS];
    decode_channel_block(data + n * 16, alphas);
    decode_colour_block(data + n * 16 + 8, false, out);
    for (unsigned p = 0; p < BLOCK_PIXELS; p++)
        out[p].a = alphas[p];
}

static void decode_bc4(const uint8_t *data, size_t n, struct rgba *out)
{
    uint8_t alphas[BLOCK_PIXELS];
    decode_channel_block(data + n * 8, alphas);
    for (unsigned p = 0; p < BLOCK_PIXELS; p++)
        out[p] = (struct rgba){255, 255, 255, alphas[p]};
}

static void decode_bc5(const uint8_t *data, size_t n, struct rgba *out)
{
    uint8_t reds[BLOCK_PIXELS];
    uint8_t greens[BLOCK_PIXELS];
    decode_channel_block(data + n * 16, reds);
    decode_channel_block(data + n * 16 + 8, greens);
    for (unsigned p = 0; p < BLOCK_PIXELS; p++)
        out[p] = (struct rgba){reds[p], greens[p], 0, 255};
}

static void decode_bc5_grey_alpha(const uint8_t *data, size_t n, struct rgba *out)
{
    decode_bc5(data, n, out);
    for (unsigned p = 0; p < BLOCK_PIXELS; p++)
        out[p] = (struct rgba){out[p].r, out[p].r, out[p].r, out[p].g};
}

/* BC1 with big-endian colours and the left pixel in the top bits. */
static void decode_cmpr(const uint8_t *data, size_t n, struct rgba *out)
{
    const uint8_t *block = data + n * 8;
    struct rgba colours[4];
    make_colours(load_u16be(block), load_u16be(block + 2), true, colours);
    uint32_t indices = load_u32be(block + 4);
    for (unsigned p = 0; p < BLOCK_PIXELS; p++)
        out[p] = colours[indices >> (30 - 2 * p) & 3];
}

const struct texel_format texel_bc1 = {
    .name = "BC1", .bits = 64, .is_block = true, .layout = LAYOUT_RGBA, .decode = decode_bc1};
const struct texel_format texel_bc2 = {
    .name = "BC2", .bits = 128, .is_block = true, .layout = LAYOUT_RGBA, .decode = decode_bc2};
const struct texel_format texel_bc3 = {
    .name = "BC3", .bits = 128, .is_block = true, .layout = LAYOUT_RGBA, .decode = decode_bc3};
const struct texel_format texel_bc4 = {.name = "BC4",
                                       .bits = 64,
                                       .is_block = true,
                                       .layout = LAYOUT_GREY_ALPHA,
                                       .decode = decode_bc4,
                                       .encode_block = bc4_encode};
const struct texel_format texel_bc5 = {
    .name = "BC5", .bits = 128, .is_block = true, .layout = LAYOUT_RGB, .decode = decode_bc5};
const struct texel_format texel_bc5_grey_alpha = {.name = "BC5",
                                                  .bits = 128,
                                                  .is_block = true,
                                                  .layout = LAYOUT_GREY_ALPHA,
                                                  .decode = decode_bc5_grey_alpha};
const struct texel_format texel_gx_cmpr = {
    .name = "CMPR", .bits = 64, .is_block = true, .layout = LAYOUT_RGBA, .decode = decode_cmpr};
