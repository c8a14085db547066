/* A game shapes no text, so marks and joining forms must meet their neighbours by metrics alone. */
#pragma once

#include "draft/letter.h"
#include "formats/rebuild/rebuild.h"

/* A combining mark stands over the letter before it, which is taken to be as wide as n. */
void set_over_last_letter(const struct font *font, struct glyph_change *mark);

/* An Arabic form's stroke must reach its neighbours. The next letter is on its left. */
void close_joins(uint32_t character, bool keeps_advance, struct letter *letter);
