/*
 * Fits changed glyphs to what a format can store. Where it has no field for `left`, `top` or the
 * advance, blank rows and columns stand in for them: the glyph is stored as a frame of the line.
 */
#pragma once

#include "formats/rebuild/rebuild.h"

/* These fail with a limit error that blames the glyph or the kerning. `change` may be NULL. */
bool refuse_glyph(struct font_rebuild *rebuild, const struct glyph_change *change,
                  const char *cause, ...) PRINTF_LIKE(3);
bool refuse_pairs(struct font_rebuild *rebuild, const char *cause, ...) PRINTF_LIKE(2);

/* Refuses a change that brings kerning pairs, for a variant of a format that has none. */
bool check_no_pairs(struct font_rebuild *rebuild);

/* These refuse a new code or value that does not fit. What the original has always passes. */
bool check_shift_jis(struct font_rebuild *rebuild, const struct glyph_change *change);
bool check_header_field(struct font_rebuild *rebuild, enum header_field field, int least, int most);
bool check_last_code(struct font_rebuild *rebuild, uint32_t last);
bool check_line_height(struct font_rebuild *rebuild, int least, int most);

/* Whether the metric called `name` is within what its field holds. */
bool check_metric(struct font_rebuild *rebuild, const struct glyph_change *change, const char *name,
                  int64_t value, int least, int most);

static inline bool changes_nothing(const struct font_change *change)
{
    for (size_t i = 0; i < HEADER_FIELD_COUNT; i++)
        if (change->header[i].is_set)
            return false;
    return change->glyph_count == 0 && !change->replaces_pairs && !change->sets_line_height &&
           !change->follows_pages;
}

/* A number as the bits of a 32-bit float. */
static inline uint32_t float_bits(double value)
{
    float narrow = (float)value;
    uint32_t bits;
    memcpy(&bits, &narrow, sizeof bits);
    return bits;
}

/* Appends the whole original file. */
bool append_original(const struct font_rebuild *rebuild, struct buffer *out);

/* The change to a code, or NULL. */
const struct glyph_change *find_change(const struct font_change *change, uint32_t code);

/* The change that replaces a glyph of the original, or NULL. */
const struct glyph_change *change_of(const struct font_change *change, const struct glyph *old);

/* The rows of the original line that are stored. `top` is 0 or less. */
struct line_rows {
    int top;
    int bottom;
};

/*
 * Sets `rows` to the original's `height` rows, plus those that the changed glyphs need above and
 * below. Refuses a glyph that makes them grow beyond `most`.
 */
bool fit_rows(struct font_rebuild *rebuild, int height, int most, struct line_rows *rows);

/*
 * As fit_rows(), for a format whose line height is the number of stored rows. It applies the
 * change's line height, if there is one, and otherwise warns if the line has to grow.
 */
bool fit_line(struct font_rebuild *rebuild, int height, int most, struct line_rows *rows);

/*
 * Sets `frame` to the box to store for a glyph, in a format without `left`. It starts at the pen
 * and is as wide as the advance, less the `gap` that the game adds. Refuses ink outside it.
 */
bool frame_from_pen(struct font_rebuild *rebuild, const struct glyph_change *change, int gap,
                    struct line_rows rows, struct box *frame);

/* The same for a format that stores `left`, so that the frame may start anywhere. */
bool frame_from_left(struct font_rebuild *rebuild, const struct glyph_change *change, int gap,
                     struct line_rows rows, struct box *frame);

/* The bytes that a frame takes in a font whose glyphs lie by themselves. */
size_t frame_size(const struct font *font, struct box frame);

/* Writes a frame into frame_size() bytes at `at`, which hold a glyph of that size or zeros. */
bool store_frame(struct font_rebuild *rebuild, const struct glyph_change *change, struct box frame,
                 uint8_t *at);
bool append_frame(struct font_rebuild *rebuild, const struct glyph_change *change, struct box frame,
                  struct buffer *out);

/* Writes a frame at (x, y) of any texture, and notes how far its colours are off. */
bool draw_frame(struct font_rebuild *rebuild, const struct glyph_change *change, struct box frame,
                const struct texture *texture, uint8_t *texels, int x, int y);
