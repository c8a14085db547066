/*
 * Recognises and undoes --ink and --palette, under which a mount or `extract` shows a font in other
 * colours than its own; see views/tint.h.
 */
#pragma once

#include "analysis/font_colours.h"
#include "views/tint.h"

/* The colours in which a picture was shown. All zeros stands for the font's own. */
struct look {
    struct tint tint;
    const struct palette *palette; /* that of --palette, or NULL */
};

/* Creates a copy of the font's picture in that look. Destroy it even after a failure. */
bool look_show(struct look look, const struct image *own, struct image *shown, struct error *error);

/* The font's colours as they are in that look. */
struct font_colours look_colours(struct look look, const struct font_colours *font);

/*
 * The look in which `saved` was painted: `stated` if that explains most of its pixels, or else the
 * font's own colours. If neither does and the font cannot hold the colours, it seeks a tint that
 * does, and sets `is_guess`. `old` is the glyph's picture so far, or NULL.
 */
struct look look_find(struct look stated, const struct font_colours *font,
                      const struct image *saved, const struct image *old, bool *is_guess);

/* Finds a tint that turns `own` into exactly `saved`. For indexed ones, it compares palettes. */
bool tint_find(const struct image *own, const struct image *saved, struct tint *tint);

/* Takes a picture's brightest colour for the tint. False if that is a grey. */
bool tint_guess(const struct image *saved, struct tint *tint);

/* Turns a shade of the tint back into its grey. False for any other colour, which stays. */
bool tint_undo(struct tint tint, struct rgba *colour);
