/* The formats that store each pixel by itself. */
#include "image/texel.h"

#include <string.h>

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

/* The nearest level of `bits` bits. */
static unsigned narrow(unsigned level, unsigned bits)
{
    return (level * ((1U << bits) - 1) + 127) / 255;
}

static uint8_t narrow_vga(unsigned level)
{
    return (uint8_t)min_u64(63, (level + 2) / 4);
}

static uint8_t nibbles(unsigned high, unsigned low)
{
    return (uint8_t)(narrow(high, 4) << 4 | narrow(low, 4));
}

static unsigned to_rgb(struct rgba in, unsigned bits)
{
    return narrow(in.r, bits) << 2 * bits | narrow(in.g, bits) << bits | narrow(in.b, bits);
}

static unsigned to_rgb565(struct rgba in)
{
    return narrow(in.r, 5) << 11 | narrow(in.g, 6) << 5 | narrow(in.b, 5);
}

/* An opaque colour has either form, and some are exact only in the coarser one. */
static unsigned to_rgb5a3(struct rgba in)
{
    unsigned coarse = narrow(in.a, 3) << 12 | to_rgb(in, 4);
    bool is_exact = in.r % 17 == 0 && in.g % 17 == 0 && in.b % 17 == 0;
    return narrow(in.a, 3) < 7 || is_exact ? coarse : 0x8000 | to_rgb(in, 5);
}

static void put_bits(uint8_t *at, unsigned shift, unsigned mask, unsigned value)
{
    *at = (uint8_t)((*at & ~(mask << shift)) | (value & mask) << shift);
}

static void put_high_first(uint8_t *at, size_t n, unsigned value)
{
    put_bits(at, n % 2 ? 0 : 4, 15, value);
}

static void put_low_first(uint8_t *at, size_t n, unsigned value)
{
    put_bits(at, n % 2 ? 4 : 0, 15, value);
}

static void put_gx_rgba8(uint8_t *data, size_t n, struct rgba in)
{
    uint8_t *pair = data + n / 16 * 64 + n % 16 * 2;
    pair[0] = in.a;
    pair[1] = in.r;
    pair[32] = in.g;
    pair[33] = in.b;
}

#define PUT_BYTES(...) memcpy(at, (uint8_t[]){__VA_ARGS__}, sizeof(uint8_t[]){__VA_ARGS__})
#define PUT_LE(word) PUT_BYTES((uint8_t)(word), (uint8_t)((word) >> 8))
#define PUT_BE(word) PUT_BYTES((uint8_t)((word) >> 8), (uint8_t)(word))

/*
 * `pixel` is an expression of `data` and `n`, or of `at`, the element's first byte. `store` puts
 * the colour `in` there.
 */
#define TEXEL(id, label, element_bits, pixel_layout, pixel, store)                                 \
    static void decode_##id(const uint8_t *data, size_t n, struct rgba *out)                       \
    {                                                                                              \
        __attribute__((unused)) const uint8_t *at = data + n * (element_bits) / 8;                 \
        *out = (pixel);                                                                            \
    }                                                                                              \
    static void encode_##id(uint8_t *data, size_t n, struct rgba in)                               \
    {                                                                                              \
        __attribute__((unused)) uint8_t *at = data + n * (element_bits) / 8;                       \
        (store);                                                                                   \
    }                                                                                              \
    const struct texel_format texel_##id = {.name = (label),                                       \
                                            .bits = (element_bits),                                \
                                            .layout = LAYOUT_##pixel_layout,                       \
                                            .decode = decode_##id,                                 \
                                            .encode = encode_##id}

TEXEL(index1_high, "1-bit", 1, INDEXED, palette_index(at[0] >> (7 - n % 8) & 1),
      put_bits(at, 7 - n % 8, 1, in.r));
/* Eight pixels share a little-endian word, the first in its top bits. */
TEXEL(index2_in_words, "2-bit", 2, INDEXED, palette_index(data[n / 4 ^ 1] >> (6 - n % 4 * 2) & 3),
      put_bits(n / 4 % 2 ? at - 1 : at + 1, 6 - n % 4 * 2, 3, in.r));
TEXEL(index4_high, "C4", 4, INDEXED, palette_index(high_first(data, n)),
      put_high_first(at, n, in.r));
TEXEL(index4_low, "C4", 4, INDEXED, palette_index(low_first(data, n)), put_low_first(at, n, in.r));
TEXEL(index8, "C8", 8, INDEXED, palette_index(at[0]), PUT_BYTES(in.r));
TEXEL(index14_be, "C14X2", 16, RGBA, palette_index(load_u16be(at) & 0x3FFF),
      PUT_BYTES(in.g & 0x3F, in.r));

TEXEL(alpha4_high, "A4", 4, GREY_ALPHA, white(widen_4(high_first(data, n))),
      put_high_first(at, n, narrow(in.a, 4)));
TEXEL(alpha4_low, "A4", 4, GREY_ALPHA, white(widen_4(low_first(data, n))),
      put_low_first(at, n, narrow(in.a, 4)));
TEXEL(alpha8, "A8", 8, GREY_ALPHA, white(at[0]), PUT_BYTES(in.a));
TEXEL(grey4_high, "I4", 4, GREY_ALPHA, grey(widen_4(high_first(data, n)), 255),
      put_high_first(at, n, narrow(colour_luma(in), 4)));
TEXEL(grey4_low, "L4", 4, GREY_ALPHA, grey(widen_4(low_first(data, n)), 255),
      put_low_first(at, n, narrow(colour_luma(in), 4)));
TEXEL(grey8, "I8", 8, GREY_ALPHA, grey(at[0], 255), PUT_BYTES(colour_luma(in)));
TEXEL(grey_alpha44, "LA4", 8, GREY_ALPHA, grey(widen_4(at[0] >> 4), widen_4(at[0])),
      PUT_BYTES(nibbles(colour_luma(in), in.a)));
TEXEL(alpha_grey44, "IA4", 8, GREY_ALPHA, grey(widen_4(at[0]), widen_4(at[0] >> 4)),
      PUT_BYTES(nibbles(in.a, colour_luma(in))));
TEXEL(alpha_grey88, "IA8", 16, GREY_ALPHA, grey(at[1], at[0]), PUT_BYTES(in.a, colour_luma(in)));

TEXEL(rgb565_le, "RGB565", 16, RGB, rgba_from_565(load_u16le(at)), PUT_LE(to_rgb565(in)));
TEXEL(rgb565_be, "RGB565", 16, RGB, rgba_from_565(load_u16be(at)), PUT_BE(to_rgb565(in)));
TEXEL(argb1555_le, "ARGB1555", 16, RGBA, from_argb1555(load_u16le(at)),
      PUT_LE(narrow(in.a, 1) << 15 | to_rgb(in, 5)));
TEXEL(argb4444_le, "ARGB4444", 16, RGBA, from_argb4444(load_u16le(at)),
      PUT_LE(narrow(in.a, 4) << 12 | to_rgb(in, 4)));
TEXEL(rgba5551_le, "RGBA5551", 16, RGBA, from_rgba5551(load_u16le(at)),
      PUT_LE(to_rgb(in, 5) << 1 | narrow(in.a, 1)));
TEXEL(rgba4444_le, "RGBA4", 16, RGBA, from_rgba4444(load_u16le(at)),
      PUT_LE(to_rgb(in, 4) << 4 | narrow(in.a, 4)));
TEXEL(rgb5a3_be, "RGB5A3", 16, RGBA, from_rgb5a3(load_u16be(at)), PUT_BE(to_rgb5a3(in)));

TEXEL(rg8, "RG8", 16, RGB, colour(at[0], at[1], 0, 255), PUT_BYTES(in.r, in.g));
TEXEL(gr8, "HILO8", 16, RGB, colour(at[1], at[0], 0, 255), PUT_BYTES(in.g, in.r));
TEXEL(rgb8, "RGB8", 24, RGB, colour(at[0], at[1], at[2], 255), PUT_BYTES(in.r, in.g, in.b));
TEXEL(rgb_vga, "RGB666", 24, RGB, colour(widen_vga(at[0]), widen_vga(at[1]), widen_vga(at[2]), 255),
      PUT_BYTES(narrow_vga(in.r), narrow_vga(in.g), narrow_vga(in.b)));
TEXEL(bgr8, "BGR8", 24, RGB, colour(at[2], at[1], at[0], 255), PUT_BYTES(in.b, in.g, in.r));
TEXEL(rgba8, "RGBA8", 32, RGBA, colour(at[0], at[1], at[2], at[3]),
      PUT_BYTES(in.r, in.g, in.b, in.a));
TEXEL(bgra8, "BGRA8", 32, RGBA, colour(at[2], at[1], at[0], at[3]),
      PUT_BYTES(in.b, in.g, in.r, in.a));
TEXEL(abgr8, "RGBA8", 32, RGBA, colour(at[3], at[2], at[1], at[0]),
      PUT_BYTES(in.a, in.b, in.g, in.r));
TEXEL(gx_rgba8, "RGBA8", 32, RGBA, from_gx_rgba8(data, n), put_gx_rgba8(data, n, in));
