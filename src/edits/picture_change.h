/* Turns a glyph's picture in EDITS, from a file or from a cell, into new pixels. */
#pragma once

#include "edits/plan.h"

/* Fills in the picture and its size, unless it is the old one. False if it cannot be used. */
bool picture_take(struct parsed_edits *parsed, const struct picture_edit *edit,
                  struct glyph_change *change, struct change_origin *origin);

/* Logs an error unless the cell shows the glyph as the change has it, or as SOURCE does. */
void picture_check_cell(struct parsed_edits *parsed, const struct picture_edit *cell,
                        const struct glyph_change *change, struct place file);
