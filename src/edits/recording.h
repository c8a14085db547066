/* Adds to a record what SOURCE holds, for each file that is written into a font's folder. */
#pragma once

#include "edits/record.h"

struct recording {
    struct record record;
    struct glyph_reader *source; /* of the font in SOURCE; failures are left in its error */
    struct tint tint;            /* that the pictures of glyphs/ have */
};

/* Starts from the record in `folder`, which may be -1. Free its record whatever the outcome. */
bool recording_begin(struct recording *recording, struct glyph_reader *source, int folder);

/* These return a fact without adding it. `glyph` is NULL if SOURCE lacks the code. */
struct fact fact_of_picture(struct recording *recording, const struct glyph *glyph, uint32_t code);
struct fact fact_of_metrics(enum fact_kind kind, const struct glyph *glyph, uint32_t code);

void record_sheet(struct recording *recording, uint32_t block, struct sheet_grid grid);
void record_rows(struct recording *recording);
void record_pairs(struct recording *recording);
void record_font_text(struct recording *recording);

/* Notes --palette, if the font takes it. */
void record_palette(struct recording *recording, const struct palette *palette);
