/*
 * Infers a single-byte font's code page from its glyphs' shapes: under the right page, é holds the
 * font's own e, and Cyrillic А is its A. Fans often draw one page's letters over part of another's,
 * and leave the rest, so a font may follow two.
 */
#pragma once

#include "analysis/glyph_similarity.h"

struct page_guess {
    const struct charmap *page;
    bool is_confirmed; /* if not, the shapes tell nothing and the page is the usual one */

    const struct charmap *older_page; /* NULL unless some codes still follow another page */
    struct mapping leftovers[HIGH_CODE_COUNT]; /* those codes, sorted, if the pages differ there */
    size_t leftover_count;
};

/* `usual` is the format's page, which stays unless another clearly wins. */
bool guess_page(struct page_guess *guess, const struct font_bitmasks *masks,
                const struct charmap *usual, struct error *error);
