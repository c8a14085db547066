/* Sets of characters as users write them: `U+0400-04FF,U+2116`, or `all`. */
#pragma once

#include "base/error.h"

bool ranges_check(const char *ranges, struct error *error);

/* `ranges` has passed the check, or is NULL for none. */
bool ranges_hold(const char *ranges, uint32_t character);
