/* Learns from a font's glyphs which colours it uses. */
#pragma once

#include "model/glyph_pixels.h"

/* Set `pixels`, and leave the rest zeroed. */
struct font_colours {
    struct glyph_reader *pixels;
    bool is_known;
    bool is_opaque;   /* the format has no transparency, and black is the ground */
    bool has_one_hue; /* all that is drawn has the colour `hue`, and only the alpha varies */
    struct rgba hue;
    struct palette palette;
    uint8_t used[PALETTE_SIZE]; /* the indices that its glyphs have, the most frequent first */
    unsigned used_count;
};

/* Fills in the rest, unless it is known already. Fails with the reader's error. */
bool font_colours_find(struct font_colours *colours);
