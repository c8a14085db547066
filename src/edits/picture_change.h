/* Turns a glyph's picture in EDITS, from a file or from a cell, into new pixels. */
#pragma once

#include "edits/plan.h"

/*
 * Gives `change` the converted picture and its size, unless it equals the old glyph's. False if the
 * picture cannot be used.
 */
bool picture_take(struct parsed_edits *parsed, const struct picture_edit *edit,
                  struct glyph_change *change, struct change_origin *origin);

/* For a glyph with both a file and a cell: logs an error if they change it in different ways. */
void picture_check_cell(struct parsed_edits *parsed, const struct picture_edit *cell,
                        const struct glyph_change *change, struct place file);
