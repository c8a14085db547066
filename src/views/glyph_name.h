/* How a glyph is named: `0041`, `0041~2` for a repeated code, `index-0012` without a code. */
#pragma once

#include "model/font.h"

void glyph_append_name(struct buffer *out, const struct glyph *glyph);

/* `00065_0041_A`: the decimal number makes file managers sort by code. */
void glyph_append_preview_name(struct buffer *out, const struct font *font,
                               const struct glyph *glyph);

/*
 * The name under --desktop: that of the preview, with any character spelt out, as in
 * `00047_002F_slash`. A filler or an empty slot is `unused_00001_0001`, which sorts last.
 */
void glyph_append_desktop_name(struct buffer *out, const struct font *font,
                               const struct glyph *glyph);

/* The part of either long name from the hex code on, or NULL if `name` is no such name. */
const char *glyph_skip_long_prefix(const char *name);

/* Cuts either long name down to `0041` and its like. Any other name stays. */
void glyph_shorten_name(char *name);

/* Where in the font's glyphs the one named at the start of `text` would be. It may not exist. */
uint32_t glyph_guess_position(const struct font *font, const char *text);
