/* Reads a font's own glyphs as shapes, by taking away their colour, outline and shadow. */
#pragma once

#include <uchar.h>

#include "draft/shapes/shape.h"
#include "model/ink.h"

/* A glyph as a shape, in its place on the line. */
struct glyph_shape {
    struct shape ink;
    int advance;
    const struct glyph *glyph; /* NULL if it comes from an outline font */
};

struct own_letters {
    struct glyph_reader *reader;
    struct ink_style ink;
    int ground_level; /* the lightness or alpha of a pixel with no ink, and of one that is all ink
                       */
    int full_level;
    bool is_crisp;      /* it has no smoothing */
    bool keeps_texture; /* its ink has palette indices that the row does not explain */

    struct samples samples;      /* letters that show the font's style */
    struct shape *sample_shapes; /* one for each */
};

/* Failures go to the reader's error. Close `own` whatever the outcome. */
bool own_open(struct own_letters *own, struct glyph_reader *reader, struct pool *pool);
void own_close(struct own_letters *own);

struct shape own_read_picture(const struct own_letters *own, struct pool *pool,
                              const struct glyph *glyph, const struct image *picture);

/* False if the font cannot show the character. */
bool glyph_shapes_get(const struct own_letters *own, struct pool *pool, uint32_t character,
                      struct glyph_shape *letter);

/* The first of the characters that it can show. */
bool glyph_shapes_get_first(const struct own_letters *own, struct pool *pool,
                            const char32_t *characters, struct glyph_shape *letter);

static inline struct shape own_shape_of(const struct own_letters *own, const struct sample *sample)
{
    return own->sample_shapes[sample - own->samples.items];
}
