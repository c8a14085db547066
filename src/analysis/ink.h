/*
 * Tells a font's letters from their outline or shadow, by looking at some of its glyphs. No colour
 * means the same in every font: a dark pixel is a shadow in one, and a shade of the letter in
 * another. What gives an outline or shadow away is that it lines the letters' edges.
 */
#pragma once

#include "analysis/samples.h"

/* How the backing, which is the outline or shadow, differs from the ink. */
enum backing {
    BACKING_NONE,
    BACKING_DETAILS, /* the letters have no backing, but dark details of icons count as such */
    BACKING_DARKER,
    BACKING_LIGHTER,
    BACKING_FAINTER,  /* the same colour, partly transparent */
    BACKING_STRONGER, /* the same colour, but more opaque: the game gives each value a colour */
};

struct ink_style {
    enum backing backing;
    int least_alpha;        /* a fainter pixel is clear */
    int split;              /* the lightness or alpha that parts ink from backing; see ink_role() */
    struct rgba ink_colour; /* the average */
    struct rgba backing_colour;
    bool has_outline; /* the backing lies on all sides of the ink, as a shadow does not */
    bool has_colours; /* something in it is not grey */
};

enum pixel_role {
    ROLE_CLEAR,
    ROLE_BACKING,
    ROLE_INK,
};

/*
 * Looks at the font once, and keeps the answer in the reader's cache. Glyphs that cannot be decoded
 * are passed over, so only a system error makes it fail.
 */
bool ink_style_find(const struct glyph_reader *reader, struct ink_style *style);
struct ink_style ink_style_of(const struct samples *samples);

static inline bool ink_has_backing(const struct ink_style *style)
{
    return style->backing != BACKING_NONE && style->backing != BACKING_DETAILS;
}

static inline enum pixel_role ink_role(const struct ink_style *style, struct rgba pixel)
{
    if (pixel.a < style->least_alpha)
        return ROLE_CLEAR;
    switch (style->backing) {
    case BACKING_DETAILS:
    case BACKING_DARKER:
        return colour_lightness(pixel) < style->split ? ROLE_BACKING : ROLE_INK;
    case BACKING_LIGHTER:
        return colour_lightness(pixel) < style->split ? ROLE_INK : ROLE_BACKING;
    case BACKING_FAINTER:
        return pixel.a < style->split ? ROLE_BACKING : ROLE_INK;
    case BACKING_STRONGER:
        return pixel.a < style->split ? ROLE_INK : ROLE_BACKING;
    default:
        return ROLE_INK;
    }
}

/*
 * Creates an indexed image of the role of each of a glyph's pixels, which the caller destroys even
 * after a failure. A glyph that is drawn all in the backing's colour is taken as ink.
 */
bool ink_find_roles(const struct ink_style *style, const struct image *bitmap, struct image *roles,
                    struct error *error);

/* A pixel's colour in drawn views. Ink that is fainter than its outline becomes white on dark. */
struct rgba ink_legible_colour(const struct ink_style *style, struct rgba pixel);
