/*
 * The BNTX file inside a Switch font: one texture, with an array layer for each sheet.
 * The layout is in docs/layouts/nintendo-fonts.md.
 */
#include "formats/nintendo/font/sheets.h"

enum {
    PLAIN_ROWS = 1,
    BC7 = 0x20,
    TALLEST_BLOCK = 5
};
enum selector {
    SELECT_ZERO,
    SELECT_ONE,
    SELECT_RED,
    SELECT_GREEN,
    SELECT_BLUE,
    SELECT_ALPHA
};

/* Offsets from the tag that each name starts with. */
enum {
    BNTX_TEXTURES_AT = 0x28,
};

static const struct texel_format *const formats[] = {
    [0x02] = &texel_alpha8, [0x07] = &texel_rgb565_le, [0x09] = &texel_rg8,
    [0x0B] = &texel_rgba8,  [0x1A] = &texel_bc1,       [0x1B] = &texel_bc2,
    [0x1C] = &texel_bc3,    [0x1D] = &texel_bc4,       [0x1E] = &texel_bc5,
};

static struct rgba select_channels(struct rgba pixel, const void *context)
{
    const uint8_t *selectors = context;
    const uint8_t sources[] = {0, 255, pixel.r, pixel.g, pixel.b, pixel.a};
    return (struct rgba){sources[selectors[0]], sources[selectors[1]], sources[selectors[2]],
                         sources[selectors[3]]};
}

/* One channel is alpha on white, whatever the selectors say: edited fonts get them wrong. */
static bool apply_selectors(struct sheets *sheets, uint64_t offset, struct error *error)
{
    static const uint8_t unchanged[] = {SELECT_RED, SELECT_GREEN, SELECT_BLUE, SELECT_ALPHA};
    const uint8_t *selectors = sheets->selectors;
    sheets->layout = sheets->texture.format->layout;
    if (sheets->layout == LAYOUT_GREY_ALPHA || memcmp(selectors, unchanged, sizeof unchanged) == 0)
        return true;
    for (size_t i = 0; i < sizeof sheets->selectors; i++)
        if (selectors[i] > SELECT_ALPHA)
            return fail_damaged(error, offset, "a channel has the unknown selector %u",
                                selectors[i]);
    sheets->texture.filter = select_channels;
    sheets->texture.filter_context = selectors;
    sheets->layout = selectors[0] == selectors[1] && selectors[1] == selectors[2]
                         ? LAYOUT_GREY_ALPHA
                         : LAYOUT_RGBA;
    return true;
}

/* Follows the pointer at `offset` to an array of pointers, and that array's first. */
static uint64_t follow_twice(struct reader *in, uint64_t start, uint64_t offset)
{
    for (int i = 0; i < 2; i++) {
        reader_seek(in, offset);
        offset = start + min_u64(read_uint(in, 8), UINT32_MAX);
    }
    return offset;
}

bool nintendo_read_bntx(struct sheets *sheets, struct reader *in, bool is_linear)
{
    struct texture *texture = &sheets->texture;
    uint64_t start = sheets->offset;
    uint64_t info = follow_twice(in, start, start + BNTX_TEXTURES_AT);
    if (!reader_check(in, "the BNTX header") || !reader_has_tag(in, info, "BRTI"))
        return fail_damaged(in->error, info, "the BRTI block is missing");
    sheets->texture_info = info;
    reader_seek(in, info + BRTI_TILE_MODE_AT);
    is_linear |= read_u16(in) == PLAIN_ROWS;
    reader_seek(in, info + BRTI_FORMAT_AT);
    uint32_t number = read_u32(in) >> 8;
    reader_seek(in, info + BRTI_WIDTH_AT);
    texture->width = read_u32(in);
    texture->height = read_u32(in);
    reader_seek(in, info + BRTI_LAYERS_AT);
    uint32_t layer_count = read_u32(in);
    unsigned block_shift = read_u32(in) & 7;
    reader_seek(in, info + BRTI_DATA_SIZE_AT);
    uint32_t data_size = read_u32(in);
    reader_seek(in, info + BRTI_SELECTORS_AT);
    memcpy(sheets->selectors, read_span(in, sizeof sheets->selectors), sizeof sheets->selectors);
    sheets->offset = follow_twice(in, start, info + BRTI_LEVELS_AT);
    if (!reader_check(in, "the BRTI block"))
        return false;
    if (number >= COUNT_OF(formats) || !formats[number])
        return fail_unsupported(in->error, info + BRTI_FORMAT_AT,
                                "its sheets have format 0x%02X (%s)", number,
                                number == BC7 ? "BC7" : "unknown");
    if (layer_count == 0 || block_shift > TALLEST_BLOCK)
        return fail_damaged(in->error, info + BRTI_LAYERS_AT,
                            "the texture has %u layers and blocks %u high", layer_count,
                            1U << block_shift);
    if (layer_count < sheets->count)
        fail_damaged(in->error, info + BRTI_LAYERS_AT, "the texture has %u layers for %u sheets",
                     layer_count, sheets->count);

    texture->format = formats[number];
    texture->is_bottom_up = true;
    texture->tiling = is_linear ? tiling_rows(1, 1)
                                : tiling_block_linear(texture->format->bits / 8, 1U << block_shift);
    sheets->count = (uint32_t)min_u64(sheets->count, layer_count);
    sheets->stride = data_size / layer_count;
    return apply_selectors(sheets, info + BRTI_SELECTORS_AT, in->error);
}
