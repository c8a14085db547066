/* Settles a glyph's `left`, `top` and `advance` from its files, the old glyph and the font. */
#pragma once

#include "analysis/spacing.h"
#include "edits/parsed_edits.h"

/* All that the files say about one glyph. */
struct glyph_edits {
    struct glyph_id id;
    const struct picture_edit *picture; /* NULL if there is none, or it is the old one */
    const struct picture_edit *cell;    /* if a sheet has it as well as a file */
    const struct metrics_edit *metrics;
    size_t metrics_count;
};

/* The file or row that gives a metric a new value, or NULL. It logs a second one that disagrees. */
const struct metrics_edit *placement_find_new(struct parsed_edits *parsed,
                                              const struct glyph_edits *glyph, enum metric metric);

/*
 * Sets the metrics of `change`, whose width and height must be set already. If a file or row gives
 * a new value, `from` receives its place.
 */
bool placement_settle(struct parsed_edits *parsed, struct spacing *spacing,
                      const struct glyph_edits *glyph, struct glyph_change *change,
                      struct place *from);

/* Whether the slot holds no real glyph, so that a picture for it adds a new letter. */
static inline bool glyph_is_vacant(const struct glyph *glyph)
{
    return !glyph || glyph->is_filler || glyph_is_empty_slot(glyph);
}
