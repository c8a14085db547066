/* Finds every font below a folder, at any depth. It reads heads and archives' tables, no pixels. */
#pragma once

#include "tree/tree.h"

/* Each function is optional. */
struct search {
    /* Called for each font, and for each archive or packed file that may hold some. */
    void (*visit)(struct search *search, struct entry entry, enum document_kind kind);
    /* Called for what cannot be searched. */
    void (*complain)(struct search *search, const struct error *error);
    /* Called for each real file and folder; true if that needs no searching. */
    bool (*take_over)(struct search *search, struct entry entry);
    /* Called for what is left out on purpose, with words that follow its path. */
    void (*note)(struct search *search, const char *why);
    /* Called instead for a font of a kind that is not read. */
    void (*note_font)(struct search *search, const struct unopened *kind);

    struct buffer path; /* of the entry at hand, from where the search began */
    bool is_stopped;

    /* The search's own. */
    unsigned depth;
    unsigned link_count;
    struct buffer linked_folders;
};

void search_entry(struct search *search, struct entry entry);
