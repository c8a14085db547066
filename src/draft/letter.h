/* A letter while it is drafted: its shape, its spacing, and what it was made from. */
#pragma once

#include "analysis/font_measurements.h"

/* From the best to the last resort. A letter that took several steps has the worst of them. */
enum method {
    METHOD_SAME_SHAPE,  /* the font has the shape */
    METHOD_LIFTED_MARK, /* from one of the font's accented letters */
    METHOD_DRAWN_MARK,
    METHOD_BUILT,       /* from parts of the font's letters, or from their stems and bars */
    METHOD_BORROWED,    /* from another bitmap font */
    METHOD_BITMAP_FONT, /* one of the system's */
    METHOD_OUTLINE_FONT,
};

struct letter {
    struct shape ink;
    int advance;
    enum method method;

    const struct glyph *base; /* the font's glyph that it comes from, if any */
    int base_shift;           /* how far that has moved to the right */
    bool is_copy;             /* of `base`, pixel for pixel */
    bool is_spaced_as_base;   /* so that the kerning of `base` suits it */
    uint32_t donor;           /* the character that gave a mark, or 0 */
    const char *face_name;    /* of the font that it was drawn or taken from */
    bool is_exact;            /* from a bitmap font, and placed in the cell pixel for pixel */
    bool lacks_mark;          /* the line has no room for it */
};

/* Notes a step that has changed the letter. */
static inline void letter_note(struct letter *letter, enum method method)
{
    letter->is_copy = letter->is_exact = false;
    if (method > letter->method)
        letter->method = method;
}

static inline void letter_shift(struct letter *letter, int right)
{
    letter->ink = shape_move(letter->ink, right, 0);
    letter->base_shift += right;
}

/* Whether the font's own glyph is being redrawn, and so is nothing to draft from. */
bool is_avoided(const struct glyph_shapes *glyphs, uint32_t character);

/* As glyph_shapes_get() and glyph_shapes_get_first(), for a letter to draft from. */
bool letter_from_font(const struct glyph_shapes *glyphs, struct pool *pool, uint32_t character,
                      struct letter *letter);
bool first_letter_from_font(const struct glyph_shapes *glyphs, struct pool *pool,
                            const char32_t *characters, struct letter *letter);

/* Makes a letter of `ink`, with the side spacing that the font's letters of that case have. */
struct letter letter_space_out(const struct font_measurements *measures,
                               enum letter_case letter_case, struct shape ink);

/* The most columns that a letter's ink may take. `is_wide` is for ideographs and their like. */
int letter_widest(const struct font_measurements *measures, bool is_wide);

/*
 * Moves `ink` up or down into the cell without resizing it, and if possible no higher than the
 * font's own letters reach. False if it is too tall or too wide.
 */
bool letter_place_exactly(const struct font_measurements *measures, bool is_wide,
                          struct shape *ink);

/* Moves, squeezes or spaces a letter until it lies within the room. */
void letter_fit(const struct font_measurements *measures, bool is_wide, struct letter *letter);
