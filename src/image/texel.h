/*
 * Texel formats, shared by all game formats. A format decodes one element: a pixel, or a block of
 * 4 x 4. Names list the channels from the first byte, or from the top bit of a word.
 */
#pragma once

#include "image/image.h"

enum {
    BLOCK_SIDE = 4,
    BLOCK_PIXELS = BLOCK_SIDE * BLOCK_SIDE
};

struct texel_format {
    const char *name;
    unsigned bits; /* per element */
    bool is_block;
    enum pixel_layout layout; /* the smallest that holds it exactly */
    /* Decodes element `n` of `data`. An index goes to red, and its high byte to green. */
    void (*decode)(const uint8_t *data, size_t n, struct rgba *out);
    /* Stores the nearest value as element `n`. Every format of single pixels has it. */
    void (*encode)(uint8_t *data, size_t n, struct rgba pixel);
    /* Encodes a block, or is NULL. Bit p of `kept` marks a pixel that should change least. */
    void (*encode_block)(uint8_t *data, size_t n, const struct rgba *pixels, unsigned kept);
};

static inline uint8_t widen_3(unsigned value)
{
    value &= 7;
    return (uint8_t)(value << 5 | value << 2 | value >> 1);
}

static inline uint8_t widen_4(unsigned value)
{
    return (uint8_t)((value & 15) * 17);
}

static inline uint8_t widen_5(unsigned value)
{
    value &= 31;
    return (uint8_t)(value << 3 | value >> 2);
}

static inline uint8_t widen_6(unsigned value)
{
    value &= 63;
    return (uint8_t)(value << 2 | value >> 4);
}

/* VGA palettes are shifted, not widened: 63 gives 252, as it does in the games. */
static inline uint8_t widen_vga(unsigned value)
{
    return value > 63 ? 255 : (uint8_t)(value << 2);
}

static inline struct rgba rgba_from_565(unsigned word)
{
    return (struct rgba){widen_5(word >> 11), widen_6(word >> 5), widen_5(word), 255};
}

/* "high" and "low" say which end of a byte holds the first pixel. */
extern const struct texel_format texel_index1_high, texel_index2_in_words, texel_index4_high,
    texel_index4_low, texel_index8, texel_index14_be;
extern const struct texel_format texel_alpha4_high, texel_alpha4_low, texel_alpha8;
extern const struct texel_format texel_grey4_high, texel_grey4_low, texel_grey8;
extern const struct texel_format texel_grey_alpha44, texel_alpha_grey44, texel_alpha_grey88;
extern const struct texel_format texel_rgb565_le, texel_rgb565_be, texel_argb1555_le,
    texel_argb4444_le, texel_rgba5551_le, texel_rgba4444_le, texel_rgb5a3_be;
extern const struct texel_format texel_rg8, texel_gr8, texel_rgb8, texel_rgb_vga, texel_bgr8,
    texel_rgba8, texel_bgra8, texel_abgr8, texel_gx_rgba8;
extern const struct texel_format texel_bc1, texel_bc2, texel_bc3, texel_bc4, texel_bc5,
    texel_bc5_grey_alpha, texel_gx_cmpr;
extern const struct texel_format texel_etc1, texel_etc1_alpha4;

/* Whether the format stores no colour, so that every pixel is white. */
static inline bool texel_is_alpha_only(const struct texel_format *format)
{
    return format == &texel_alpha4_high || format == &texel_alpha4_low || format == &texel_alpha8 ||
           format == &texel_bc4;
}
