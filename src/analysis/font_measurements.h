/* A font's proportions and traits, and the room that a new glyph has in it. */
#pragma once

#include "analysis/glyph_shapes.h"
#include "analysis/proportions.h"

/*
 * Where a glyph may have pixels. Drafts go no further than the font's own glyphs or its cells do,
 * since that is what its format is known to hold.
 */
struct room {
    int top;
    int bottom;
    int left;     /* from the pen */
    int overhang; /* beyond the advance */
    int width;
};

struct font_measurements {
    const struct font *font;
    struct glyph_shapes glyphs;
    struct proportions cases[CASE_COUNT];
    int ascender; /* the row of the top of b; `descender` is that of the foot of p */
    int descender;
    int fixed_advance; /* 0 unless all letters have the same */
    bool has_only_capitals;
    bool has_small_capitals;
    bool has_round_corners;
    bool has_cells_from_pen; /* no letter's picture starts to the right of the pen */

    struct box backing; /* how far the outline or shadow stands out from the ink, on each side */
    int highest;      /* the first row in which the font has any pixel; a game may clip above it */
    struct room room; /* for all pixels */
    struct room ink_room; /* for the ink alone */
};

/* Failures go to the reader's error, which is also the pool's. Close it whatever the outcome. */
bool font_measurements_open(struct font_measurements *measures, struct glyph_reader *reader,
                            struct pool *pool);
void font_measurements_close(struct font_measurements *measures);

static inline bool font_has_serifs(const struct font_measurements *measures)
{
    return measures->cases[CASE_CAPITAL].has_serifs;
}

enum letter_case font_case_of(const struct font_measurements *measures, uint32_t character);
