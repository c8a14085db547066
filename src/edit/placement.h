/* Settles a glyph's `left`, `top` and `advance` from its files, its old self and the font. */
#pragma once

#include "edit/spacing.h"
#include "edit/wishes.h"

/* All that the files say about one glyph. */
struct glyph_wishes {
    struct glyph_id id;
    const struct picture_wish *picture; /* NULL if there is none, or it is the old one */
    const struct metrics_wish *metrics;
    size_t metrics_count;
};

/* The wish that gives a metric a new value, or NULL. It logs a second one that disagrees. */
const struct metrics_wish *placement_find_new(struct wishes *wishes,
                                              const struct glyph_wishes *glyph, enum metric metric);

/* The change has its size already. `from` becomes a file that sets a metric, if any does. */
bool placement_settle(struct wishes *wishes, struct spacing *spacing,
                      const struct glyph_wishes *glyph, struct glyph_change *change,
                      struct place *from);

/* Whether a picture at its code makes a new letter. */
static inline bool glyph_is_vacant(const struct glyph *glyph)
{
    return !glyph || glyph->is_filler || glyph_is_empty_slot(glyph);
}
