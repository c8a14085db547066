/* One run of `glyphfs draft`, and its work on one font. */
#pragma once

#include "cli/bar.h"
#include "cli/font_visitor.h"
#include "draft/batch.h"

struct drafting {
    struct font_visitor visitor;
    const char *edits_path; /* as the user gave it */
    char *real_edits_path;
    int edits;
    struct character_set text;
    const struct charmap *into;
    struct face_cache *face_caches[DRAFT_THREADS];
    struct bar bar;

    size_t draft_count;
    struct buffer proofs;     /* their paths, each with a NUL after it */
    struct messages warnings; /* of what would break the game */
    bool has_header;
};

/* Drafts what the font at hand lacks, saves it, and reports. */
void draft_font(struct drafting *drafting, const struct open_document *font);

/* A row on standard output for each draft. */
void draft_report_rows(const char *font, const struct batch *batch, bool *has_header);

/* The characters that have no draft, with the remedy. */
void draft_report_skipped(const char *font, struct batch *batch, const struct character_set *text);

/* What the user should know of the drafts that there are. */
void draft_report_caveats(const char *font, const struct batch *batch);
