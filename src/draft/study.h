/* What is learnt of a font before anything is drawn for it. */
#pragma once

#include "draft/own.h"
#include "draft/shapes/proportions.h"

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

struct study {
    const struct font *font;
    struct own_letters own;
    struct proportions cases[CASE_COUNT];
    int ascender; /* the top of b, and the foot of p */
    int descender;
    int fixed_advance; /* 0 unless all letters have the same */
    bool has_only_capitals;
    bool has_small_capitals;
    bool has_round_corners;

    struct ink_box
        backing;          /* how far the outline or shadow stands out from the ink, on each side */
    struct room room;     /* for all pixels */
    struct room ink_room; /* for the ink alone */
};

/* Failures go to the reader's error, which is also the pool's. Close it whatever the outcome. */
bool study_open(struct study *study, struct glyph_reader *reader, struct pool *pool);
void study_close(struct study *study);

static inline bool study_has_serifs(const struct study *study)
{
    return study->cases[CASE_CAPITAL].has_serifs;
}

enum letter_case study_case_of(const struct study *study, uint32_t character);
