/* Characters whose shape a font has under another name, or can be put together from its glyphs. */
#pragma once

#include "draft/letter.h"

/* The characters that look just like this one, the likeliest first, ended by 0. */
void look_alikes_list(const struct font_measurements *measures, uint32_t character,
                      uint32_t found[static 4]);

/* Spaces, dashes, quotation marks, the dotless i and ligatures. False for any other character. */
bool look_alikes_assemble(const struct font_measurements *measures, struct pool *pool,
                          uint32_t character, struct letter *letter);

/* Letters that are a Latin one turned, cut or doubled: Я, к, Ж. */
bool look_alikes_turn(const struct font_measurements *measures, struct pool *pool,
                      uint32_t character, struct letter *letter);

/* False if there is no plan for the character. */
bool grid_letter_build(const struct font_measurements *measures, struct pool *pool,
                       uint32_t character, struct letter *letter);

/* Whether two characters may rightly share a picture, as a and A, or Latin A and Cyrillic А. */
bool may_look_alike(uint32_t a, uint32_t b);
