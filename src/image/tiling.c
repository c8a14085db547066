#include "image/tiling.h"

#include "base/numbers.h"

struct tiling tiling_rows(unsigned tile_width, unsigned tile_height)
{
    return (struct tiling){
        .kind = TILING_ROWS, .tile_width = tile_width, .tile_height = tile_height};
}

struct tiling tiling_morton(void)
{
    return (struct tiling){.kind = TILING_MORTON, .tile_width = 8, .tile_height = 8};
}

struct tiling tiling_gx2(unsigned element_bytes)
{
    unsigned pitch_unit = element_bytes < 4 ? 128 / element_bytes : 32;
    return (struct tiling){TILING_GX2, pitch_unit, 16, element_bytes, 0};
}

struct tiling tiling_block_linear(unsigned element_bytes, unsigned block_height)
{
    return (struct tiling){TILING_BLOCK_LINEAR, 64 / element_bytes, 8 * block_height, element_bytes,
                           0};
}

struct tiling tiling_gx(unsigned element_bits)
{
    if (element_bits == 64)
        return tiling_rows(2, 2);
    return tiling_rows(element_bits <= 8 ? 8 : 4, element_bits == 4 ? 8 : 4);
}

static size_t bit(size_t value, unsigned number)
{
    return value >> number & 1;
}

static size_t spread_three_bits(size_t value)
{
    static const uint8_t spread[] = {0, 1, 4, 5, 16, 17, 20, 21};
    return spread[value % 8];
}

static size_t gx2_place(const struct tiling *tiling, size_t pitch, size_t x, size_t y)
{
    /* Where bits x0 x1 x2 y0 y1 y2 go within a micro tile, for elements of 1 to 16 bytes. */
    static const uint8_t orders[5][6] = {
        {0, 1, 2, 4, 3, 5}, {0, 1, 2, 3, 4, 5}, {0, 1, 3, 2, 4, 5},
        {0, 2, 3, 1, 4, 5}, {1, 2, 3, 0, 4, 5},
    };
    unsigned size_shift = (unsigned)__builtin_ctz(tiling->element_bytes);
    size_t micro = 0;
    for (unsigned i = 0; i < 3; i++)
        micro |= bit(x, i) << orders[size_shift][i] | bit(y, i) << orders[size_shift][3 + i];
    size_t linear = (micro + 64 * (y / 16 * (pitch / 32) + x / 32)) << size_shift;
    size_t bank =
        (bit(x, 3) ^ bit(y, 3)) | (bit(x, 3) ^ bit(y, 5)) << 1 | (bit(x, 4) ^ bit(y, 4)) << 2;
    bank ^= 2 * tiling->slice & 7;
    return ((linear & 255) | bank << 8 | linear >> 8 << 11) >> size_shift;
}

static size_t block_linear_place(const struct tiling *tiling, size_t band_start, size_t x,
                                 size_t row)
{
    unsigned size_shift = (unsigned)__builtin_ctz(tiling->element_bytes);
    size_t byte = x << size_shift;
    size_t offset = byte / 64 * 64 * tiling->tile_height + row / 8 * 512 + bit(byte, 5) * 256 +
                    row % 8 / 2 * 64 + bit(byte, 4) * 32 + row % 2 * 16 + byte % 16;
    return band_start + (offset >> size_shift);
}

void tiling_map_part(const struct tiling *tiling, size_t width, size_t y, size_t first, size_t end,
                     size_t *places)
{
    size_t pitch = round_up(width, tiling->tile_width);
    size_t row = y % tiling->tile_height;
    size_t band_start = (y - row) * pitch;
    switch (tiling->kind) {
    case TILING_ROWS:
        for (size_t left = first - first % tiling->tile_width; left < end;
             left += tiling->tile_width)
            for (size_t x = max_u64(first, left); x < min_u64(end, left + tiling->tile_width); x++)
                places[x] =
                    band_start + left * tiling->tile_height + row * tiling->tile_width + x - left;
        break;
    case TILING_MORTON:
        band_start += spread_three_bits(row) << 1;
        for (size_t x = first; x < end; x++)
            places[x] = band_start + x / 8 * 64 + spread_three_bits(x);
        break;
    case TILING_GX2:
        for (size_t x = first; x < end; x++)
            places[x] = gx2_place(tiling, pitch, x, y);
        break;
    case TILING_BLOCK_LINEAR:
        for (size_t x = first; x < end; x++)
            places[x] = block_linear_place(tiling, band_start, x, row);
        break;
    }
}
