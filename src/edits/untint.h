/*
 * Recognises and undoes --ink, under which a mount or `extract` shows a font's greys as shades of
 * one colour; see views/tint.h. EDITS does not say which colour that was.
 */
#pragma once

#include "image/image.h"

struct tint {
    struct rgba colour;
    bool is_inverted; /* the font is stored dark, so its black has become the tint */
};

/* Finds the tint, if any, that makes `saved` of `own`. For two indexed ones, it goes by palette. */
bool tint_find(const struct image *own, const struct image *saved, struct tint *tint);

/* Takes a picture's brightest colour for the tint. False if that is a grey. */
bool tint_guess(const struct image *saved, struct tint *tint);

/* Turns a shade of the tint back into its grey. False for any other colour, which stays. */
bool tint_undo(struct tint tint, struct rgba *colour);
