/* BC1 to BC5, the first three of which are DXT1, DXT3 and DXT5; and the GameCube's CMPR. */
#include "base/numbers.h"
#include "image/bc4.h"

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
