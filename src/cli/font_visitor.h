/* Visits every font in SOURCE for `list`, `missing` and `draft`, and reports what is in the way. */
#pragma once

#include "cli/options/options.h"
#include "cli/session.h"
#include "text/character_set.h"
#include "tree/search.h"

/* Set the first three fields, and leave the rest zeroed. */
struct font_visitor {
    struct session *session;
    /* Returns whether it has dealt with the font's fault, if there is one; if not, that is
     * reported. */
    bool (*take)(struct font_visitor *visitor, const struct open_document *font);
    bool tolerates_unsupported; /* such a file is reported, but is no failure */

    struct search search;
    struct entry start; /* where the visit at hand began */
    bool is_at_start;   /* the font at hand is what the user named */
    size_t font_count;  /* for `take` to count */
    bool has_failed;
};

/* Visits what lies at a path in SOURCE, which may be empty. False if there is no such path. */
bool visit_fonts(struct font_visitor *visitor, const char *path);

/* The path of the font at hand, or SOURCE as it was given. */
const char *visitor_path(struct font_visitor *visitor);

/* Reports "cannot ACTION THING", and notes the failure. */
void visitor_fail(struct font_visitor *visitor, const char *action, const char *thing,
                  const struct error *error);

/* Reports the fault of the file at hand, if it has one. */
void visitor_report_fault(struct font_visitor *visitor, const struct error *fault);

void report_no_font(const char *source);

/* Gathers the operands from `first` on, and reports what fails or is guessed. */
bool read_texts(struct character_set *characters, const struct options *options, size_t first);
