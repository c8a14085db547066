/* Compares the parsed edits with the font, and keeps what really differs. */
#pragma once

#include "analysis/spacing.h"
#include "base/array.h"
#include "edits/parsed_edits.h"

/* The files that a glyph's change comes from. An unused place has a NULL `folder`. */
struct change_origin {
    struct place picture;
    struct place metrics;
    bool is_approximated;
};

/* It starts zeroed. */
struct plan {
    struct font_change change;
    ARRAY(struct glyph_change) glyphs;
    ARRAY(struct change_origin) origins; /* one for each of those */
    struct mappings overrides;
    uint32_t added_count;
    struct spacing spacing;
};

/* Logs the edits that cannot be carried out. Free the plan whatever the log says. */
void plan_make(struct plan *plan, struct parsed_edits *parsed);
void plan_free(struct plan *plan);

/* Takes one glyph out of the change. */
void plan_drop(struct plan *plan, const struct glyph_change *change);

struct change_origin *plan_origin(const struct plan *plan, const struct glyph_change *change);

/* The file to name in a message about the change: its picture, or else its metrics. */
struct place plan_place(const struct plan *plan, const struct glyph_change *change);
