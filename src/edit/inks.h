/* Gives a saved picture the layout and the colours of the font that it is for. */
#pragma once

#include "edit/png_file.h"
#include "edit/untint.h"
#include "model/glyph_pixels.h"

/* What colours a font has. Set `pixels`, and leave the rest zeroed: it is learnt when needed. */
struct inks {
    struct glyph_reader *pixels;

    /* The --palette or --ink under which `extract` wrote the font's pictures, if any. */
    bool has_extracted_palette;
    struct palette extracted_palette;
    bool has_extracted_tint;
    struct tint extracted_tint;

    bool is_surveyed;
    bool is_opaque;  /* the format has no transparency, and black is the ground */
    bool is_one_ink; /* all that is drawn has the colour `ink`, and only the alpha varies */
    struct rgba ink;
    struct palette palette;
    uint8_t used[PALETTE_SIZE]; /* the indices that its glyphs have, the most frequent first */
    unsigned used_count;
};

/* Fails with the reader's error. */
bool inks_survey(struct inks *inks);

/*
 * Creates `picture`, which the caller destroys even after a failure. `old` is the glyph's picture
 * so far, or NULL. Colours other than indices are left for the format to round.
 */
bool inks_convert(struct inks *inks, const struct saved_picture *saved, const struct image *old,
                  struct image *picture, bool *is_approximated);

static inline bool have_one_hue(struct rgba a, struct rgba b)
{
    return a.r == b.r && a.g == b.g && a.b == b.b;
}

static inline struct rgba on_black(struct rgba colour)
{
    return (struct rgba){(uint8_t)((colour.r * colour.a + 127) / 255),
                         (uint8_t)((colour.g * colour.a + 127) / 255),
                         (uint8_t)((colour.b * colour.a + 127) / 255), 255};
}
