/* Some of a font's glyphs with their pictures, from which its look or its spacing is learnt. */
#pragma once

#include "base/array.h"
#include "model/glyph_pixels.h"

struct sample {
    const struct glyph *glyph;
    struct image picture;
};

/* It starts zeroed. */
struct samples {
    ARRAY_FIELDS(struct sample);
};

/* Which glyphs are taken, in the font's order. */
struct sampling {
    bool (*accepts)(struct glyph_reader *reader,
                    const struct glyph *glyph); /* NULL takes all that have pixels */
    uint32_t start; /* the position of the first to try; after the last glyph comes the first */
    uint32_t step;
    size_t most_glyphs; /* in all */
    size_t most_pixels; /* it stops once it has this many; 0 for no limit */
};

/* These pass over a glyph that is there already. A failure is left in the reader's error. */
void samples_add(struct samples *samples, struct glyph_reader *reader, const struct glyph *glyph);
void samples_take(struct samples *samples, struct glyph_reader *reader, struct sampling sampling);

void samples_free(struct samples *samples);
