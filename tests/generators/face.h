/* The letters that a font writer stores, in no format. */
#pragma once

#include "generators/blob.h"
#include "image/image.h"

struct face_glyph {
    uint32_t code;
    int width, height, left, top, advance;
    struct rgba *pixels;
};

struct face_pair {
    uint32_t first, second;
    int adjust;
};

struct face {
    const char *name;
    int line_height;
    int baseline;
    struct face_glyph *glyphs; /* in order of code */
    int glyph_count;
    const struct face_pair *pairs; /* in order of the first code */
    int pair_count;
};

/* Patterns that differ from glyph to glyph: a space, then `count` - 1 codes from `!` on. */
struct face *face_patterned(int count, int line_height);

/* Eight small glyphs, with gaps between their codes and three kerning pairs. */
struct face *face_sample(void);

/* Counted from the pen and the top of the line; transparent outside the bitmap. */
struct rgba face_pixel(const struct face_glyph *glyph, int x, int y);

const struct face_glyph *face_find(const struct face *face, uint32_t code);
int face_widest(const struct face *face);

/* The glyphs that the code page has, under its codes. */
struct face *face_in_codepage(const struct face *face, const char *codepage);

static inline bool is_fill(struct rgba pixel)
{
    return pixel.a >= 128 && pixel.r >= 128;
}

static inline bool is_outline(struct rgba pixel)
{
    return pixel.a >= 128 && pixel.r < 128;
}
