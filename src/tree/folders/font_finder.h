/*
 * The search behind `_fonts` and tree_find_fonts(). It remembers what each version of each real
 * file held, so searching again costs one stat per file. Searches run side by side, and none waits
 * for another.
 */
#pragma once

#include "tree/nodes/node.h"

struct font_finder *font_finder_create(void);
void font_finder_destroy(struct font_finder *finder);

/* Every user gets the same links, so in a shared mount they name only what all may read. */
bool font_finder_may_name(struct entry entry);
