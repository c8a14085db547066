/* Weighs the wishes against the font, and keeps what really differs. */
#pragma once

#include "base/array.h"
#include "edit/spacing.h"
#include "edit/wishes.h"

/* The files that a glyph's change comes from. Either may have no `folder`. */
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

/* Logs what cannot be. Free the plan whatever the log says. */
void plan_make(struct plan *plan, struct wishes *wishes);
void plan_free(struct plan *plan);

/* Takes one glyph out of the change. */
void plan_drop(struct plan *plan, const struct glyph_change *change);

struct change_origin *plan_origin(const struct plan *plan, const struct glyph_change *change);

/* The picture, if there is one, or else the metrics. */
struct place plan_place(const struct plan *plan, const struct glyph_change *change);
