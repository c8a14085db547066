/* Reads the saved drafts as `build` and `missing --edits` will, and looks for doubtful ones. */
#pragma once

#include "draft/batch.h"

/* The gravest first. */
enum doubt {
    DOUBT_TWIN,    /* it has the very picture of another letter */
    DOUBT_NO_MARK, /* the line had no room for it */
    DOUBT_GUESS,   /* it was made from a glyph of a guessed code page */
    DOUBT_NONE
};

struct reviewed {
    const struct glyph *glyph;
    enum doubt doubt;
    uint32_t twin;
    bool is_new; /* this run has drafted it */
};

struct review {
    struct batch saved;
    struct characters lacking;     /* of the text */
    ARRAY(struct reviewed) glyphs; /* all that have a picture in EDITS, doubtful ones first */
};

/*
 * `job` is the batch's, with its folder open. Fails if the edits are refused. The review must not
 * move. Close it whatever the outcome.
 */
bool review_open(struct review *review, const struct batch *batch, const struct font_job *job,
                 struct error *error);
void review_close(struct review *review);

/* Appends the proof: a PNG of each glyph beside the letter it should be, and lines of the text. */
bool proof_write(struct review *review, struct buffer *png, struct error *error);
