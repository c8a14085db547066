/* Finds every font below a folder, at any depth. It reads heads and archives' tables, no pixels. */
#pragma once

#include "tree/tree.h"

struct search {
    /* Called for each font, and for each archive or packed file that may hold some. */
    void (*visit)(struct search *search, struct entry entry, enum document_kind kind);
    /* Called for what cannot be searched. */
    void (*complain)(struct search *search, const struct error *error);
    /* Optional. Called for each real file and folder; true if that needs no searching. */
    bool (*take_over)(struct search *search, struct entry entry);

    struct buffer path; /* of the entry at hand, from where the search began */
    bool is_stopped;
};

void search_entry(struct search *search, struct entry entry);
