/* Gives a saved picture the layout and the colours of the font that it is for. */
#pragma once

#include "analysis/font_colours.h"
#include "edits/ground.h"
#include "edits/untint.h"
#include "image/png_read.h"

/* Set `font.pixels`, and leave the rest zeroed. */
struct edit_colours {
    struct font_colours font;

    /* For pictures that the record lacks: the --palette or --ink that they seem to have. */
    bool has_extracted_palette;
    struct palette extracted_palette;
    bool has_extracted_tint;
    struct tint extracted_tint;
};

struct conversion_outcome {
    enum ground_kind ground; /* the picture is usable only with GROUND_NONE or GROUND_FOUND */
    bool is_approximated;
    struct rgba guessed_tint; /* transparent unless the picture was read through one */
};

/*
 * Converts `saved` into a new `picture`; destroy that even after a failure. `old` is the glyph's
 * current picture, or NULL. `look` is the tint and palette that the user saw, as far as known.
 * Colours are matched to a palette here; other rounding is left to the format's writer.
 */
bool colours_convert(struct edit_colours *colours, const struct saved_picture *saved,
                     struct look look, const struct image *old, struct image *picture,
                     struct conversion_outcome *outcome);
