/*
 * Tells whether a glyph at a code up to FF looks like one of the font's own ASCII letters.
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
    uint32_t copied;         /* those that have the very same picture */
    bool is_ascii_copy;
};

struct resemblances {
    struct resemblance of[BITMASK_COUNT];
    bool is_evidence[BITMASK_COUNT]; /* it has ink, and is no obvious filler */
    uint32_t known;                  /* the letters that the font has, to compare with */
};

/* Compares each glyph from `first_code` to FF with the font's ASCII letters. */
void resemblances_find(struct resemblances *found, const struct font_bitmasks *masks,
                       uint32_t first_code);

/* How much the marks above two glyphs differ, in percent. INT_MAX if either has no gap below it. */
int mark_distance(const struct bitmask *a, const struct bitmask *b);

enum verdict {
    VERDICT_OPEN, /* there is nothing to compare, or it could be either */
    VERDICT_LIKE,
    VERDICT_UNLIKE,
};

/* Whether the character is like an ASCII letter that the font has. */
bool resemblances_can_judge(const struct resemblances *found, uint32_t character);

/* Whether the glyph at a code looks as the character would. */
enum verdict resemblances_judge(const struct resemblances *found, uint32_t code,
                                uint32_t character);
