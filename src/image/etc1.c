/* ETC1 as the 3DS stores it: little-endian blocks, optionally behind 4-bit alphas. */
#include "base/numbers.h"
#include "image/texel.h"

static int base_level(uint64_t block, unsigned channel, unsigned half)
{
    unsigned byte = (unsigned)(block >> (56 - 8 * channel)) & 0xFF;
    bool is_differential = block >> 33 & 1;
    if (!is_differential)
        return widen_4(half ? byte : byte >> 4);
    return widen_5((unsigned)((int)(byte >> 3) + (half ? sign_extend(byte, 3) : 0)));
}

static void decode_block(uint64_t block, uint64_t alphas, struct rgba *out)
{
    static const int steps[8][2] = {{2, 8},   {5, 17},  {9, 29},   {13, 42},
                                    {18, 60}, {24, 80}, {33, 106}, {47, 183}};
    bool halves_are_stacked = block >> 32 & 1;
    for (unsigned p = 0; p < BLOCK_PIXELS; p++) {
        unsigned x = p / BLOCK_SIDE;
        unsigned y = p % BLOCK_SIDE;
        unsigned half = (halves_are_stacked ? y : x) / 2;
        int step = steps[block >> (half ? 34 : 37) & 7][block >> p & 1];
        if (block >> (16 + p) & 1)
            step = -step;
        out[y * BLOCK_SIDE + x] = (struct rgba){
            (uint8_t)clamp_int(base_level(block, 0, half) + step, 0, 255),
            (uint8_t)clamp_int(base_level(block, 1, half) + step, 0, 255),
            (uint8_t)clamp_int(base_level(block, 2, half) + step, 0, 255),
            widen_4((unsigned)(alphas >> 4 * p)),
        };
    }
}

static void decode_etc1(const uint8_t *data, size_t n, struct rgba *out)
{
    decode_block(load_u64le(data + n * 8), UINT64_MAX, out);
}

static void decode_etc1_alpha4(const uint8_t *data, size_t n, struct rgba *out)
{
    decode_block(load_u64le(data + n * 16 + 8), load_u64le(data + n * 16), out);
}

const struct texel_format texel_etc1 = {
    .name = "ETC1", .bits = 64, .is_block = true, .layout = LAYOUT_RGB, .decode = decode_etc1};
const struct texel_format texel_etc1_alpha4 = {.name = "ETC1A4",
                                               .bits = 128,
                                               .is_block = true,
                                               .layout = LAYOUT_RGBA,
                                               .decode = decode_etc1_alpha4};
