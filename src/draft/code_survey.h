/* `--into auto`: finds a code page that all fonts can take, or else makes one table for them. */
#pragma once

#include "draft/batch.h"

/* What it would cost to give a code to a new letter. The worst among the fonts counts. */
enum code_cost {
    COST_VACANT,
    COST_LETTER,                  /* one that the text does not need */
    COST_ASCII,                   /* and up, by how much it would be missed */
    COST_KEPT = COST_ASCII + 128, /* it may be an icon, or mean something to the game */
    COST_REFUSED                  /* the format or the game cannot have a glyph there */
};

/* It starts zeroed. */
struct code_survey {
    size_t font_count;
    const struct charmap *own_page; /* of a font that EDITS has moved, or else of the first */
    bool is_moved;
    bool is_own_unfit;
    uint64_t unfit_pages; /* a bit for each of those that are tried */
    enum code_cost costs[UINT8_MAX + 1];
    uint32_t drawn[UINT8_MAX + 1]; /* the character of a picture in EDITS, or 0 */
};

/* A font that takes neither a page nor a table is passed over. */
void code_survey_add(struct code_survey *survey, struct batch *batch,
                     const struct character_set *text);

/* NULL if no page will do. */
const struct charmap *code_survey_page(const struct code_survey *survey);

/*
 * Gives a code to each character of the text that `table`, a table file in UTF-8, lacks, and
 * appends a line for it. ASCII characters whose codes are taken are added to `displaced`.
 */
bool code_survey_extend(const struct code_survey *survey, const struct character_set *text,
                        struct buffer *table, struct characters *displaced, struct error *error);

/* The pages that --into could take for the text, or else the nearest one and what it lacks. */
struct page_advice {
    struct buffer pages; /* their names, with commas */
    const char *nearest;
    struct characters lacking;
};

void batch_suggest_pages(struct batch *batch, const struct character_set *text,
                         struct page_advice *advice);
