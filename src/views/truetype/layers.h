/* Parts a glyph into layers of one colour each. */
#pragma once

#include "analysis/ink.h"

enum {
    MOST_LAYERS = 32
};

/* A layer of no alpha at all takes the colour of the text. */
#define LAYER_TEXT_COLOUR ((struct rgba){0})

struct layers {
    unsigned count;
    struct rgba colours[MOST_LAYERS]; /* from the bottom up; the see-through ones come first */
    struct image numbers;             /* of each pixel's layer, from 1; 0 if it is clear */
};

/* Whether the glyph has more to show than its ink in the colour of the text. */
bool layers_are_needed(const struct ink_style *style, const struct image *bitmap);

/*
 * Similar colours merge until at most `most` are left, which is at least 2. The caller destroys
 * `numbers`, even after a failure.
 */
bool layers_find(const struct ink_style *style, const struct image *bitmap, unsigned most,
                 struct layers *layers, struct error *error);
