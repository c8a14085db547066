/*
 * Cyrillic for pixel fonts. At their sizes an outline font comes out ragged and in another weight,
 * so these letters are built from stems and bars like the font's own.
 */
#pragma once

#include "draft/study.h"

/* False if there is no plan for the character. */
bool grid_letter_build(const struct study *study, struct pool *pool, uint32_t character,
                       struct letter *letter);
