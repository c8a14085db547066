/*
 * The tint: the colour of --ink, for a font that has no colours of its own. It goes on the pictures
 * that have a clear ground, where white would not show. The others bring a ground that suits the
 * font.
 */
#pragma once

#include "views/view.h"

struct tint {
    struct rgba colour; /* transparent for no tint */
    bool is_inverted;   /* the font is stored dark, so its black has become the tint */
};

/* Maps a grey pixel: the ink's tone becomes the tint, and the opposite one, an outline's, black. */
struct rgba tint_colour(struct tint tint, struct rgba pixel);

/* The tint that the request's font gets, if any. Only a system error makes it fail. */
bool tint_choose(const struct view_request *request, struct tint *tint);

/* Creates a tinted copy with the same indices. The caller destroys it even after a failure. */
bool tint_copy(struct tint tint, const struct image *image, struct image *copy,
               struct error *error);

/*
 * False if the font has no pixels, or a palette with colours. It decodes nothing, so a font in full
 * colour passes: its pixels may all prove to be grey.
 */
bool tint_may_apply(const struct font *font);

/* The shape that a picture of the font's pixels has once it is tinted. */
struct image_shape tint_shape(const struct view_request *request, struct image_shape shape);

/* Gives the image that shape and the request's tint, if any. Palette indices stay as they are. */
bool tint_image(const struct view_request *request, struct image *image);
