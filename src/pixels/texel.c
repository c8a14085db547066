/* The formats that store each pixel by itself. */
#include "pixels/texel.h"

#include "base/numbers.h"

static struct rgba white(unsigned alpha)
{
    return (struct rgba){255, 255, 255, (uint8_t)alpha};
}

static struct rgba grey(unsigned level, unsigned alpha)
{
    return (struct rgba){(uint8_t)level, (uint8_t)level, (uint8_t)level, (uint8_t)alpha};
}

static struct rgba palette_index(unsigned value)
{
    return (struct rgba){(uint8_t)value, (uint8_t)(value >> 8), 0, 255};
}

static struct rgba colour(uint8_t r, uint8_t g, uint8_t b, uint8_t a)
{
    return (struct rgba){r, g, b, a};
}

static unsigned high_first(const uint8_t *data, size_t n)
{
    return data[n / 2] >> (n % 2 ? 0 : 4) & 15;
}

static unsigned low_first(const uint8_t *data, size_t n)
{
    return data[n / 2] >> (n % 2 ? 4 : 0) & 15;
}

static struct rgba from_argb1555(unsigned word)
{
    return colour(widen_5(word >> 10), widen_5(word >> 5), widen_5(word), word & 0x8000 ? 255 : 0);
}

static struct rgba from_rgba5551(unsigned word)
{
    return from_argb1555(word >> 1 | (word & 1) << 15);
}

static struct rgba from_argb4444(unsigned word)
{
    return colour(widen_4(word >> 8), widen_4(word >> 4), widen_4(word), widen_4(word >> 12));
}

static struct rgba from_rgba4444(unsigned word)
{
    return from_argb4444(word >> 4 | (word & 15) << 12);
}

static struct rgba from_rgb5a3(unsigned word)
{
    if (word & 0x8000)
        return from_argb1555(word);
    return colour(widen_4(word >> 8), widen_4(word >> 4), widen_4(word), widen_3(word >> 12));
}

/* A tile of 16 pixels holds their (A, R) pairs, then their (G, B) pairs. */
static struct rgba from_gx_rgba8(const uint8_t *data, size_t n)
{
    const uint8_t *pair = data + n / 16 * 64 + n % 16 * 2;
    return colour(pair[1], pair[32], pair[33], pair[0]);
}

/* `pixel` is an expression of `data` and `n`, or of `at`, the element's first byte. */
#define TEXEL(id, label, element_bits, pixel_layout, pixel)                                        \
    static void decode_##id(const uint8_t *data, size_t n, struct rgba *out)                       \
    {                                                                                              \
        __attribute__((unused)) const uint8_t *at = data + n * (element_bits) / 8;                 \
        *out = (pixel);                                                                            \
    }                                                                                              \
    const struct texel_format texel_##id = {label, element_bits, false, LAYOUT_##pixel_layout,     \
                                            decode_##id}

TEXEL(index1_high, "1-bit", 1, INDEXED, palette_index(at[0] >> (7 - n % 8) & 1));
TEXEL(index4_high, "C4", 4, INDEXED, palette_index(high_first(data, n)));
TEXEL(index4_low, "C4", 4, INDEXED, palette_index(low_first(data, n)));
TEXEL(index8, "C8", 8, INDEXED, palette_index(at[0]));
TEXEL(index14_be, "C14X2", 16, RGBA, palette_index(load_u16be(at) & 0x3FFF));

TEXEL(alpha4_high, "A4", 4, GREY_ALPHA, white(widen_4(high_first(data, n))));
TEXEL(alpha4_low, "A4", 4, GREY_ALPHA, white(widen_4(low_first(data, n))));
TEXEL(alpha8, "A8", 8, GREY_ALPHA, white(at[0]));
TEXEL(grey4_high, "I4", 4, GREY_ALPHA, grey(widen_4(high_first(data, n)), 255));
TEXEL(grey4_low, "L4", 4, GREY_ALPHA, grey(widen_4(low_first(data, n)), 255));
TEXEL(grey8, "I8", 8, GREY_ALPHA, grey(at[0], 255));
TEXEL(grey_alpha44, "LA4", 8, GREY_ALPHA, grey(widen_4(at[0] >> 4), widen_4(at[0])));
TEXEL(alpha_grey44, "IA4", 8, GREY_ALPHA, grey(widen_4(at[0]), widen_4(at[0] >> 4)));
TEXEL(alpha_grey88, "IA8", 16, GREY_ALPHA, grey(at[1], at[0]));

TEXEL(rgb565_le, "RGB565", 16, RGB, rgba_from_565(load_u16le(at)));
TEXEL(rgb565_be, "RGB565", 16, RGB, rgba_from_565(load_u16be(at)));
TEXEL(argb1555_le, "ARGB1555", 16, RGBA, from_argb1555(load_u16le(at)));
TEXEL(argb4444_le, "ARGB4444", 16, RGBA, from_argb4444(load_u16le(at)));
TEXEL(rgba5551_le, "RGBA5551", 16, RGBA, from_rgba5551(load_u16le(at)));
TEXEL(rgba4444_le, "RGBA4", 16, RGBA, from_rgba4444(load_u16le(at)));
TEXEL(rgb5a3_be, "RGB5A3", 16, RGBA, from_rgb5a3(load_u16be(at)));

TEXEL(rg8, "RG8", 16, RGB, colour(at[0], at[1], 0, 255));
TEXEL(gr8, "HILO8", 16, RGB, colour(at[1], at[0], 0, 255));
TEXEL(rgb8, "RGB8", 24, RGB, colour(at[0], at[1], at[2], 255));
TEXEL(rgb_vga, "RGB666", 24, RGB,
      colour(widen_vga(at[0]), widen_vga(at[1]), widen_vga(at[2]), 255));
TEXEL(bgr8, "BGR8", 24, RGB, colour(at[2], at[1], at[0], 255));
TEXEL(rgba8, "RGBA8", 32, RGBA, colour(at[0], at[1], at[2], at[3]));
TEXEL(bgra8, "BGRA8", 32, RGBA, colour(at[2], at[1], at[0], at[3]));
TEXEL(abgr8, "RGBA8", 32, RGBA, colour(at[3], at[2], at[1], at[0]));
TEXEL(gx_rgba8, "RGBA8", 32, RGBA, from_gx_rgba8(data, n));
