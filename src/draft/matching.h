/* Finds the outline font that is most like a game's font, and bends it to that font's measures. */
#pragma once

#include "draft/study.h"
#include "draft/typefaces.h"

/* One face, bent one way. */
struct match {
    const struct typeface *face;
    enum script_size {
        SIZE_SMALL = CASE_SMALL,
        SIZE_CAPITAL = CASE_CAPITAL,
        SIZE_WIDE, /* ideographs, kana and hangul */
    } size;
    struct tracing tracing;
    double extra_advance;
    int smear;       /* the pixels by which a hinted stem is too thin */
    double likeness; /* of the letters that both fonts have, from 0 to 1 */
};

/* It remembers its matches. It starts zeroed, but for the first three fields. */
struct matcher {
    const struct study *study;
    struct shelf *shelf;
    struct pool *pool;
    struct match *matches;
    size_t match_count;
};

/* False if no face has the character. */
bool matcher_find(struct matcher *matcher, uint32_t character, struct match *best);

bool match_draw(const struct study *study, const struct match *match, struct pool *pool,
                uint32_t character, struct letter *letter);
