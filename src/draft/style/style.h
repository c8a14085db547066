/*
 * Paints shapes as a font paints its own letters. No kind of outline, shadow or gradient is built
 * in: the font's glyphs are the examples from which it learns what colour a pixel has, given the
 * ink around it and its row.
 */
#pragma once

#include "draft/letter.h"
#include "draft/style/decision_tree.h"
#include "formats/rebuild/rebuild.h"

struct style {
    const struct font_measurements *measures;
    int reach; /* how far from the ink a pixel may be painted */
    bool is_plain;
    struct rgba by_cover[FULL_COVER + 1]; /* all that a plain font needs */
    struct decision tree;
    /* For indexed fonts: the ink's commonest index, and which indices fill strokes in any row. */
    uint8_t stem_index;
    bool fills_strokes[PALETTE_SIZE];
    struct rgba clear; /* the pixel that shows nothing */
};

bool style_learn(struct style *style, const struct font_measurements *measures, struct pool *pool);

/* A sample's pixel, as pixel_store() takes it. The place counts from the pen and the line's top. */
struct rgba style_stored_pixel(const struct style *style, const struct sample *sample, int x,
                               int y);

/*
 * Paints `letter`, and fills in all of `glyph` but its code. Parts that come unchanged from a base
 * letter keep that letter's pixels. The caller destroys the picture whatever the outcome.
 */
bool style_paint(const struct style *style, const struct letter *letter, struct pool *pool,
                 struct glyph_change *glyph);
