/* Gives a saved picture the layout and the colours of the font that it is for. */
#pragma once

#include "analysis/font_colours.h"
#include "edits/ground.h"
#include "edits/untint.h"
#include "image/png_read.h"

/* Set `font.pixels`, and leave the rest zeroed. */
struct edit_colours {
    struct font_colours font;

    /* The --palette or --ink under which `extract` wrote the font's pictures, if any. */
    bool has_extracted_palette;
    struct palette extracted_palette;
    bool has_extracted_tint;
    struct tint extracted_tint;
};

struct conversion_outcome {
    enum ground_kind ground; /* the picture is of use only after GROUND_NONE and GROUND_FOUND */
    bool is_approximated;
};

/*
 * Creates `picture`, which the caller destroys even after a failure. `old` is the glyph's picture
 * so far, or NULL. Colours other than indices are left for the format to round.
 */
bool colours_convert(struct edit_colours *colours, const struct saved_picture *saved,
                     const struct image *old, struct image *picture,
                     struct conversion_outcome *outcome);
