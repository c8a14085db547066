/* Tells a font of letters from one of digits or icons. */
#pragma once

#include "model/glyph_pixels.h"

/* Failures go to the reader's error. */
bool font_has_letters(struct glyph_reader *reader);
