/* The colours around a font's glyphs, chosen so that the glyphs can be read on them. */
#pragma once

#include "analysis/ink.h"
#include "model/glyph_pixels.h"

enum tone {
    TONE_CLEAR,
    TONE_GROUND, /* behind glyphs */
    TONE_SHADE,  /* where there is no character */
    TONE_MARK,
    TONE_BASELINE,
    TONE_INK,    /* of the box for a missing character */
    TONE_MARGIN, /* behind labels */
    TONE_LABEL,
    TONE_TITLE,
    TONE_COUNT,
};

struct theme {
    struct rgba tones[TONE_COUNT];
    struct ink_style ink; /* zeroed if it does not matter */
};

/* For the reader's font, in a picture with this ground. Only a system error makes it fail. */
bool theme_choose(const struct glyph_reader *reader, enum tone ground, struct theme *theme);
