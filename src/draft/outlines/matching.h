/* Finds the outline font that is most like a game's font, and draws letters from it. */
#pragma once

#include "draft/outlines/bending.h"

/* It remembers its matches. It starts zeroed, but for the first three fields. */
struct matcher {
    const struct font_measurements *measures;
    struct face_cache *faces;
    struct pool *pool;
    struct match *matches;
    size_t match_count;
};

/* False if no face has the character. */
bool matcher_find(struct matcher *matcher, uint32_t character, struct match *best);

bool match_draw(const struct font_measurements *measures, const struct match *match,
                struct pool *pool, uint32_t character, struct letter *letter);
