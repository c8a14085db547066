/* One run of `glyphfs draft`, and its work on one font. */
#pragma once

#include "cli/bar.h"
#include "cli/session.h"
#include "draft/batch.h"
#include "tree/search.h"

struct drafting {
    struct search search;
    struct session *session;
    const char *edits_path; /* as the user gave it */
    char *real_edits_path;
    int edits;
    struct character_set text;
    const struct charmap *into;
    struct shelf *shelves[HANDS];
    struct bar bar;

    struct entry start; /* of the search */
    size_t font_count;
    size_t draft_count;
    struct buffer proofs;     /* their paths, each with a NUL after it */
    struct messages warnings; /* of what would break the game */
    bool has_header;
    bool has_failed;
};

struct font_place {
    const char *path;   /* in the mount */
    const char *shown;  /* the same for messages, and never empty */
    const char *folder; /* of its edits */
    struct entry entry;
};

void drafting_fail(struct drafting *drafting, const char *action, const char *thing,
                   const struct error *error);

/* Drafts what the font lacks, saves it, and reports. */
void draft_font(struct drafting *drafting, struct font_place place,
                const struct open_document *font);
