/*
 * Finds room for changed glyphs in a font whose glyphs are rectangles anywhere in one sheet. A
 * glyph stays in its rectangle if it fits and shares it with no other. The rest are placed by
 * skyline packing: each goes below all that is drawn in its columns, and the sheet grows for them.
 * Nothing else moves.
 */
#pragma once

#include "formats/rebuild/glyph_fitting.h"

/* One for each changed glyph, in their order. The caller sets `change`, `frame` and `is_drawn`. */
struct sheet_spot {
    const struct glyph_change *change;
    struct box frame;
    bool is_drawn; /* if not, it keeps its old rectangle, or has no pixels */

    bool clears_old; /* no other glyph needs the old rectangle */
    bool has_place;
    int x;
    int y;
    uint32_t layer;
};

struct sheet_space {
    uint32_t layer_count;
    int gap;    /* blank texels between glyphs */
    int edge;   /* and around them all */
    int x_unit; /* a new rectangle starts at a multiple of it */
    int most_width;
    int most_height;

    /* The results: a size that holds all, no smaller than the old one. */
    int width;
    int height;
    const struct glyph_change *left_over; /* if it fails with no error: a glyph without room */
};

/* A spot whose frame is the change's picture. */
struct sheet_spot sheet_spot_of(const struct glyph_change *change);

static inline struct box sheet_rectangle(const struct glyph *glyph)
{
    return (struct box){glyph->x, glyph->y, glyph->x + glyph->width, glyph->y + glyph->height};
}

bool sheet_draws_any(const struct font_rebuild *rebuild, const struct sheet_spot *spots);

bool sheet_find_places(struct font_rebuild *rebuild, struct sheet_space *space,
                       struct sheet_spot *spots);
