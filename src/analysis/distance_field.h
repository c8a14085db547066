/* Tells a signed distance field, whose pixels say how far the outline is, from a plain font. */
#pragma once

#include "model/glyph_pixels.h"

/* Only a BMFont can be one. If its file does not say so, its letters are looked at. */
bool font_is_distance_field(struct glyph_reader *reader);
