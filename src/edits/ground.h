/* Finds the colour that stands for transparency in a picture that an editor has flattened. */
#pragma once

#include "analysis/font_colours.h"
#include "image/png_read.h"

enum ground_kind {
    GROUND_NONE, /* the picture has its transparency, or needs none */
    GROUND_FOUND,
    GROUND_UNDER_OLD, /* it is the old picture, flattened */
    GROUND_UNCLEAR,
    GROUND_IS_INK, /* the glyph has that colour too, which would be lost */
};

struct ground {
    enum ground_kind kind;
    struct rgba colour;
};

/* Finds the background colour of `saved`. `old` is the glyph's current picture, or NULL. */
struct ground ground_find(const struct font_colours *font, const struct saved_picture *saved,
                          const struct image *old);

/* By the Boyer-Moore vote, so it is exact only if a colour fills more than half of the picture. */
struct rgba commonest_colour(const struct image *image);
