/* Letters that are another letter with marks: Ć, ą, ł, ế. */
#pragma once

#include "draft/marks/marks.h"

enum {
    MOST_ACCENTS = 3
};

struct accented {
    uint32_t base;
    uint32_t accents[MOST_ACCENTS]; /* combining characters */
    int count;
};

/* False if the character has no marks, or one that cannot be made. */
bool accents_find(uint32_t character, struct accented *parts);

/* `letter` is the base letter, and becomes the whole. */
void accents_add(struct mark_cache *cache, const struct accented *parts, struct letter *letter);
