/* Whether a font can show a character. */
#pragma once

#include "model/glyph_pixels.h"

enum letter_state {
    LETTER_SHOWN,
    LETTER_MISSING, /* no intact glyph that the game would reach */
    LETTER_BLANK,   /* its glyph leaves no mark or, for a space, does not move the pen */
    LETTER_FILLER,  /* its code holds the font's stock picture for unused slots */
};

/* A failure to read the pixels is left in the reader's error. */
enum letter_state font_check_letter(struct glyph_reader *reader, uint32_t character);

/* "shown", "missing", "blank" or "filler". */
const char *letter_state_name(enum letter_state state);
