/* The fonts of Pokemon's fourth generation: what their reader and their writer share. */
#pragma once

#include "formats/format.h"

enum {
    POKEMON_HEADER = 16,
    POKEMON_BOX = 3 /* the index that takes the colour of the text's background */
};

/* The `sheet_layout` of such a font. A glyph's code is its index plus 1. */
struct pokemon_font {
    uint32_t widths_at;
    uint32_t count;
    int height;
    uint32_t cell_width;
    uint32_t cell_height;
};

static inline uint32_t pokemon_glyph_size(const struct pokemon_font *font)
{
    return font->cell_width * font->cell_height / 4;
}

/* The tiles of that many glyphs are one picture, with each cell below the last. */
struct texture pokemon_texture(const struct pokemon_font *font, uint32_t count);

bool pokemon_rebuild(struct font_rebuild *rebuild);
