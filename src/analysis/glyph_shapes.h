/* Reads a font's own glyphs as shapes, by taking away their colour, outline and shadow. */
#pragma once

#include <uchar.h>

#include "analysis/ink.h"
#include "analysis/letter_state.h"
#include "image/shape.h"

/* A glyph as a shape, in its place on the line. */
struct glyph_shape {
    struct shape ink;
    int advance;
    const struct glyph *glyph; /* NULL if it comes from an outline font */
};

struct glyph_shapes {
    struct glyph_reader *reader;
    struct ink_style ink;
    struct letter_check letters;
    /* The lightness or alpha of a pixel with no ink, and of one that is all ink. */
    int ground_level;
    int full_level;
    bool is_crisp;      /* it is a pixel font, without anti-aliasing */
    bool keeps_texture; /* its ink has a pattern of palette indices, not just one for each row */

    struct samples samples;      /* letters that show the font's style */
    struct shape *sample_shapes; /* one for each */

    /* The ranges of --redraw, which `draft` does not copy from. ASCII counts if `avoids_ascii`. */
    const char *avoided;
    bool avoids_ascii;
};

/* Failures go to the reader's error. Close `glyphs` whatever the outcome. */
bool glyph_shapes_open(struct glyph_shapes *glyphs, struct glyph_reader *reader, struct pool *pool);
void glyph_shapes_close(struct glyph_shapes *glyphs);

struct shape glyph_shapes_trace(const struct glyph_shapes *glyphs, struct pool *pool,
                                const struct glyph *glyph, const struct image *picture);

/* Gets a character's shape. False if it cannot be read, or letter_is_proven() denies it. */
bool glyph_shapes_get(const struct glyph_shapes *glyphs, struct pool *pool, uint32_t character,
                      struct glyph_shape *letter);

/* Like glyph_shapes_get(), for the first of `characters` that is there and has ink. */
bool glyph_shapes_get_first(const struct glyph_shapes *glyphs, struct pool *pool,
                            const char32_t *characters, struct glyph_shape *letter);

static inline struct shape glyph_shapes_of_sample(const struct glyph_shapes *glyphs,
                                                  const struct sample *sample)
{
    return glyphs->sample_shapes[sample - glyphs->samples.items];
}
