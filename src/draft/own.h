/* Reads a font's own glyphs as shapes, by taking away their colour, outline and shadow. */
#pragma once

#include <uchar.h>

#include "draft/letter.h"
#include "model/ink.h"

enum {
    MOST_SAMPLES = 96
};

struct sample {
    const struct glyph *glyph;
    struct image picture;
    struct shape ink;
};

struct own_letters {
    struct glyph_reader *reader;
    struct ink_style ink;
    int ground_level; /* the lightness or alpha of a pixel with no ink, and of one that is all ink
                       */
    int full_level;
    bool is_crisp;      /* it has no smoothing */
    bool keeps_texture; /* its ink has palette indices that the row does not explain */

    struct sample samples[MOST_SAMPLES]; /* letters that show the font's style */
    unsigned sample_count;
};

/* Failures go to the reader's error. Close `own` whatever the outcome. */
bool own_open(struct own_letters *own, struct glyph_reader *reader, struct pool *pool);
void own_close(struct own_letters *own);

struct shape own_read_picture(const struct own_letters *own, struct pool *pool,
                              const struct glyph *glyph, const struct image *picture);

/* False if the font cannot show the character. */
bool own_letter(const struct own_letters *own, struct pool *pool, uint32_t character,
                struct letter *letter);

/* The first of the characters that it can show. */
bool own_first_letter(const struct own_letters *own, struct pool *pool, const char32_t *characters,
                      struct letter *letter);
