/*
 * Finds the codes from 00 to FF whose glyph plainly is not the letter that the font's page says,
 * as when ś is claimed where the font has £. A picture in EDITS is trusted.
 */
#pragma once

#include "analysis/bitmasks.h"

enum claim {
    CLAIM_HOLDS,
    CLAIM_DOUBTFUL, /* the font seems to follow another page, but this glyph's shape does not tell
                     */
    CLAIM_FALSE,
};

struct claims {
    enum claim at[BITMASK_COUNT];
    bool is_unproven[BITMASK_COUNT]; /* the page is a guess, and nothing bears it out for this glyph
                                      */
    bool may_be_icon[BITMASK_COUNT];
    bool
        is_redrawn; /* someone has drawn letters of the claimed page, so doubtful ones may be too */
    const struct charmap *likely_page; /* NULL unless the shapes speak for another page */
};

/* Fails only with a system error. */
bool claims_judge(struct claims *claims, const struct document *document, struct error *error);
