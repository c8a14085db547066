/* One run of `glyphfs draft`, and its work on one font. */
#pragma once

#include "cli/bar.h"
#include "cli/font_visitor.h"
#include "draft/code_survey.h"
#include "draft/review.h"

enum {
    MOST_LISTED = 24 /* characters in a line */
};

struct drafting {
    struct font_visitor visitor;
    const char *edits_path; /* as the user gave it */
    char *real_edits_path;
    int edits;
    struct translations texts;
    struct buffer scope;        /* which fonts the run is for; see edits/unfinished.h */
    struct code_survey *survey; /* set while the fonts are only looked at, for --into auto */
    struct draft_request request;
    struct tree *from_tree; /* these two are for a bitmap font that --from names */
    struct open_document from_font;
    struct bar bar;

    size_t draft_count;
    size_t kept_count; /* of earlier drafts */
    size_t proof_count;
    struct buffer first_proof;
    bool has_ideographs;
    bool has_saved;
    struct messages warnings; /* of what would break the game */
    bool has_header;
};

/* Drafts what the font at hand lacks, saves it, and reports. */
void draft_font(struct drafting *drafting, const struct open_document *font);

/* A row on standard output for each draft. */
void draft_report_rows(const char *font, const struct batch *batch, bool *has_header);

/* The characters that have no draft, with the remedy. */
void draft_report_skipped(struct drafting *drafting, struct batch *batch);

/* What the user should know of the drafts that there are. */
void draft_report_caveats(struct drafting *drafting, const struct batch *batch);
void draft_report_twins(struct drafting *drafting, const struct review *review);
