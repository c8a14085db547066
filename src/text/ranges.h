/* Sets of characters as users write them: `U+0400-04FF,U+2116`, or `all`. */
#pragma once

#include "base/error.h"

bool ranges_check(const char *ranges, struct error *error);

/* The word `font`, which only --redraw takes. It holds every letter and digit. */
bool ranges_are_font(const char *ranges);

/*
 * Whether the set holds the character. `ranges` is `font`, has passed ranges_check(), or is NULL.
 */
bool ranges_hold(const char *ranges, uint32_t character);
