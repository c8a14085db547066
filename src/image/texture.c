#include "image/texture.h"

#include <stdlib.h>

#include "base/numbers.h"

static unsigned element_side(const struct texture *texture)
{
    return texture->format->is_block ? BLOCK_SIDE : 1;
}

static uint64_t band_height(const struct texture *texture)
{
    return (uint64_t)texture->tiling.tile_height * element_side(texture);
}

static uint64_t band_size(const struct texture *texture)
{
    uint64_t pitch =
        round_up(divide_up(texture->width, element_side(texture)), texture->tiling.tile_width);
    return pitch * texture->tiling.tile_height * texture->format->bits / 8;
}

uint64_t texture_size(const struct texture *texture)
{
    return divide_up(texture->height, band_height(texture)) * band_size(texture);
}

static uint32_t stored_rows(const struct texture *texture, uint64_t size)
{
    uint64_t band = band_size(texture);
    return band ? (uint32_t)min_u64(texture->height, size / band * band_height(texture))
                : texture->height;
}

bool texture_holds_rows(const struct texture *texture, uint64_t size, int64_t top, uint32_t height)
{
    int64_t needed = texture->is_bottom_up ? texture->height - top : top + height;
    return (uint32_t)clamp_int(needed, 0, (int)texture->height) <= stored_rows(texture, size);
}

/* One loop for each layout, so that none tests the layout for every pixel. */
static inline void store_pixels(uint8_t *out, enum pixel_layout layout, const struct rgba *pixels,
                                size_t count)
{
    for (size_t x = 0; x < count; x++)
        pixel_store(out + x * layout, layout, pixels[x]);
}

static void store_row(const struct texture *texture, struct rgba *pixels, size_t y,
                      struct image *image)
{
    if (texture->filter)
        for (size_t x = 0; x < texture->width; x++)
            pixels[x] = texture->filter(pixels[x], texture->filter_context);
    uint8_t *out = image_at(image, 0, texture->is_bottom_up ? texture->height - 1 - y : y);
    switch (image->shape.layout) {
    case LAYOUT_INDEXED:
        store_pixels(out, LAYOUT_INDEXED, pixels, texture->width);
        break;
    case LAYOUT_GREY_ALPHA:
        store_pixels(out, LAYOUT_GREY_ALPHA, pixels, texture->width);
        break;
    case LAYOUT_RGB:
        store_pixels(out, LAYOUT_RGB, pixels, texture->width);
        break;
    case LAYOUT_RGBA:
        store_pixels(out, LAYOUT_RGBA, pixels, texture->width);
        break;
    }
}

/* Decodes one row of elements into one row of pixels, or four. */
static void decode_elements(const struct texel_format *format, const uint8_t *data,
                            const size_t *places, size_t count, struct rgba *rows)
{
    if (!format->is_block) {
        for (size_t x = 0; x < count; x++)
            format->decode(data, places[x], &rows[x]);
        return;
    }
    for (size_t x = 0; x < count; x++) {
        struct rgba block[BLOCK_PIXELS];
        format->decode(data, places[x], block);
        for (size_t p = 0; p < BLOCK_PIXELS; p++)
            rows[(p / BLOCK_SIDE * count + x) * BLOCK_SIDE + p % BLOCK_SIDE] = block[p];
    }
}

bool texture_decode(const struct texture *texture, const uint8_t *data, size_t size,
                    struct image *image, struct error *error)
{
    size_t side = element_side(texture);
    size_t columns = divide_up(texture->width, side);
    size_t height = stored_rows(texture, size);
    if (columns == 0)
        return true;
    size_t *places = calloc(columns, sizeof *places);
    struct rgba *rows = calloc(columns * side * side, sizeof *rows);
    bool ok = places && rows;
    for (size_t top = 0; ok && top < height; top += side) {
        tiling_map_row(&texture->tiling, columns, top / side, places);
        decode_elements(texture->format, data, places, columns, rows);
        for (size_t y = top; y < min_u64(height, top + side); y++)
            store_row(texture, rows + (y - top) * columns * side, y, image);
    }
    free(rows);
    free(places);
    return ok || fail_memory(error);
}

bool texture_read(const struct texture *texture, struct source *source, uint64_t offset,
                  struct image *image, struct error *error)
{
    size_t size = bytes_before(source->size, offset, texture_size(texture));
    uint8_t *data = source_load(source, offset, size, error);
    bool ok = data && texture_decode(texture, data, size, image, error);
    free(data);
    return ok;
}
