/* A stored picture: a texel format in a tiling. Every format's pixels are decoded through this. */
#pragma once

#include "base/source.h"
#include "image/texel.h"
#include "image/tiling.h"

struct texture {
    const struct texel_format *format;
    struct tiling tiling;
    uint32_t width;
    uint32_t height;
    bool is_bottom_up;
    /* Optional: changes each pixel, for colour keys, channel selectors and large palettes. */
    struct rgba (*filter)(struct rgba pixel, const void *context);
    const void *filter_context;
};

/* The bytes it takes, with padding. */
uint64_t texture_size(const struct texture *texture);

/* Whether the first `size` bytes hold all of these rows, counted in the upright picture. */
bool texture_holds_rows(const struct texture *texture, uint64_t size, int64_t top, uint32_t height);

/* Decodes the rows that `size` bytes hold into `image`, which is at least as large. */
bool texture_decode(const struct texture *texture, const uint8_t *data, size_t size,
                    struct image *image, struct error *error);

/* The same, from as many of the texture's bytes as `source` has at `offset`. */
bool texture_read(const struct texture *texture, struct source *source, uint64_t offset,
                  struct image *image, struct error *error);

/* The largest colour_distance() between a pixel as wanted and as texture_write() stored it. */
struct texture_loss {
    int inside;  /* the picture that was written */
    int outside; /* around it, in the blocks that it shares */
};

/* A filter cannot be undone, so take it off and write the stored values. */
static inline bool texture_can_write(const struct texture *texture)
{
    return !texture->filter && (texture->format->encode || texture->format->encode_block);
}

/*
 * Writes a picture at (x, y) of the upright texture, whose texture_size() bytes are at `data`.
 * What lies outside the texture is left out, and elements that already show it keep their bytes.
 * An indexed picture gives its indices to an indexed format, and its colours to any other.
 * `loss` is only ever raised.
 */
bool texture_write(const struct texture *texture, uint8_t *data, const struct image *picture, int x,
                   int y, struct texture_loss *loss, struct error *error);
