/* Where a new glyph stands if no file says: as the font's other letters do. */
#pragma once

#include "analysis/samples.h"

struct typical_spacing {
    bool is_known;
    int left;          /* from the pen to the letter */
    int gap;           /* from the letter to the next pen */
    int fixed_advance; /* if nearly all letters have one; otherwise 0 */
    int ink_gap;       /* as `gap`, but from the last pixel, whatever the format */
};

/* It starts zeroed, and is learnt when first needed. */
struct spacing {
    struct typical_spacing typical[2]; /* of narrow letters, and of East Asian ones */
    int cell_height;                   /* if all glyphs have one height; otherwise 0 */
    int cell_top;
};

/* Sets `left`, `top` and `advance` of `placed` for this picture. Fails with the reader's error. */
bool spacing_place(struct spacing *spacing, struct glyph_reader *pixels, uint32_t character,
                   const struct image *picture, struct glyph *placed);

/* The spacing of letters as wide or narrow as this character. NULL, with the reader's error. */
const struct typical_spacing *spacing_find(struct spacing *spacing, struct glyph_reader *pixels,
                                           uint32_t character);
