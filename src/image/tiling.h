/* The orders in which consoles store a texture's elements (pixels, or blocks of them). */
#pragma once

#include <stddef.h>
#include <stdint.h>

enum tiling_kind {
    TILING_ROWS,         /* plain rows within tiles; a tile of N x 1 only pads the rows */
    TILING_MORTON,       /* 3DS: Z order within tiles of 8 x 8 */
    TILING_GX2,          /* Wii U: tile mode 4 */
    TILING_BLOCK_LINEAR, /* Switch */
};

/* The texture is padded to whole tiles, and each band (a row of tiles) is stored in one piece. */
struct tiling {
    enum tiling_kind kind;
    unsigned tile_width; /* in elements */
    unsigned tile_height;
    unsigned element_bytes; /* GX2 and block linear */
    unsigned slice;         /* GX2 rotates its banks from one sheet to the next */
};

struct tiling tiling_rows(unsigned tile_width, unsigned tile_height);
struct tiling tiling_morton(void);
struct tiling tiling_gx2(unsigned element_bytes);
struct tiling tiling_block_linear(unsigned element_bytes, unsigned block_height);

/* GameCube and Wii: tiles of 32 bytes, or 64 for RGBA8. */
struct tiling tiling_gx(unsigned element_bits);

/*
 * Fills `places[x]` with the position in storage of each element from `first` up to `end`, in row
 * `y` of a texture `width` elements wide.
 */
void tiling_map_part(const struct tiling *tiling, size_t width, size_t y, size_t first, size_t end,
                     size_t *places);

static inline void tiling_map_row(const struct tiling *tiling, size_t width, size_t y,
                                  size_t *places)
{
    tiling_map_part(tiling, width, y, 0, width, places);
}
