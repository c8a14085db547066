/*
 * Finds the codes from 00 to FF whose glyph plainly is not the letter that the font's page says,
 * as when ś is claimed where the font has £. A picture in EDITS is trusted.
 */
#pragma once

#include "analysis/bitmasks.h"

enum claim {
    CLAIM_HOLDS,
    CLAIM_DOUBTFUL, /* the font seems to follow another page, but this shape does not decide */
    CLAIM_FALSE,
};

struct claims {
    enum claim at[BITMASK_COUNT];
    bool is_unproven[BITMASK_COUNT]; /* the page is a guess that this glyph does not confirm */
    bool may_be_icon[BITMASK_COUNT];
    bool is_redrawn; /* some letters were drawn for the claimed page, so doubtful ones may be too */
    const struct charmap *likely_page; /* NULL unless the shapes speak for another page */
};

/* Fails only with a system error. */
bool claims_judge(struct claims *claims, const struct document *document, struct error *error);
