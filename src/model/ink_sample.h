/* The reasoning behind model/ink.h: from some of a font's bitmaps to its style. */
#pragma once

#include "model/ink.h"

enum {
    INK_SAMPLE_GLYPHS = 64
};

struct ink_sample {
    struct image bitmaps[INK_SAMPLE_GLYPHS];
    unsigned count;
};

struct ink_style ink_sample_judge(const struct ink_sample *sample);
