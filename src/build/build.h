/* Makes the game's changed files from SOURCE and EDITS, and writes them to OUT: all, or none. */
#pragma once

#include "edits/log.h"
#include "tree/tree.h"

/* How far the step at hand is. */
struct build_progress {
    uint64_t done;
    uint64_t total;
    const char *what; /* such as "MB written" */
};

/* The caller sets the fields from `tree` to `is_whole`, and leaves the rest zeroed. */
struct build {
    struct tree *tree; /* it must show everything, and no edits */
    const char *edits_path;
    const char *out_path;      /* absolute, with symlinks resolved; it need not exist */
    const char *out_name;      /* the same, for messages */
    struct write_guard *guard; /* it protects SOURCE and EDITS */
    const struct rgba *ink;    /* see struct font_job */
    bool is_whole;             /* OUT gets a copy of all else in SOURCE; see build/whole.c */

    struct build_progress progress; /* may be read whenever an interrupt is asked for */
    struct edit_log log;
    struct buffer report; /* a line for each font or file that changes, and for each written */
    uint32_t written_count;
    bool has_begun_copying; /* so after an error, OUT is not as it was */
};

/* False if the log has errors, and then OUT is as it was. Free the build in either case. */
bool build_run(struct build *build);

/* Only logs the paths of EDITS that stand for nothing. It needs no OUT, and opens no font. */
bool build_check_paths(struct build *build);

void build_free(struct build *build);

static inline uint64_t megabytes(uint64_t bytes)
{
    return divide_up(bytes, 1000000);
}
