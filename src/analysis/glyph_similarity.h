/*
 * Tells whether a glyph at a code from 80 to FF looks like one of the font's own ASCII letters.
 * Both are stretched over one small grid first, since accented capitals are often squeezed, and
 * Cyrillic в is a small B.
 */
#pragma once

#include "analysis/bitmasks.h"
#include "text/likeness.h"

enum {
    FIRST_HIGH_CODE = 0x80,
    HIGH_CODE_COUNT = BITMASK_COUNT - FIRST_HIGH_CODE
};

/* The ASCII letters that a glyph is like, as sets with a bit for each. */
struct resemblance {
    uint32_t whole;
    uint32_t without_top;    /* once a mark above is taken off */
    uint32_t without_bottom; /* once a mark below is */
    uint32_t with_stroke;    /* whole, but less closely */
    uint32_t remotely;       /* in any of these ways, and less closely still */
    bool is_ascii_copy;
};

struct resemblances {
    struct resemblance of[HIGH_CODE_COUNT];
    bool is_evidence[HIGH_CODE_COUNT]; /* it has ink, and is no obvious filler */
    uint32_t known;                    /* the letters that the font has, to compare with */
};

void resemblances_find(struct resemblances *found, const struct font_bitmasks *masks);

enum verdict {
    VERDICT_OPEN, /* there is nothing to compare, or it could be either */
    VERDICT_LIKE,
    VERDICT_UNLIKE,
};

/* Whether the glyph at a high code looks as the character would. */
enum verdict resemblances_judge(const struct resemblances *found, uint32_t code,
                                uint32_t character);
