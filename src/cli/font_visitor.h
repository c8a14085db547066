/* Visits every font in SOURCE for `list`, `missing` and `draft`, and reports what is in the way. */
#pragma once

#include "base/unicode.h"
#include "cli/options/options.h"
#include "cli/session.h"
#include "translations/translations.h"
#include "tree/search.h"

/* The fonts of one kind that is not read. */
struct unread_fonts {
    const struct unopened *kind;
    size_t count;
    struct buffer path; /* of the first */
};

/* Set the first three fields, and leave the rest zeroed. */
struct font_visitor {
    struct session *session;
    /* Called for each font. If it returns false, the visitor reports any fault of the font. */
    bool (*take)(struct font_visitor *visitor, const struct open_document *font);
    bool tolerates_unsupported; /* such a file is reported, but is no failure */

    struct search search;
    struct entry start; /* where the visit at hand began */
    bool is_at_start;   /* the font at hand is what the user named */
    size_t font_count;  /* for `take` to count */
    bool has_failed;
    struct messages notices;
    ARRAY(struct unread_fonts) unread;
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

/*
 * Keeps a line about the font at hand. One that holds for several is printed once, with their
 * number. The fonts are named in front of it, or where it has THE_FONTS.
 */
#define THE_FONTS "\1"
void visitor_notice(struct font_visitor *visitor, const char *pattern, ...) PRINTF_LIKE(2);
void visitor_print_notices(struct font_visitor *visitor);

/* Visits the fonts that --font names, or else all. `take` must count those that it takes. */
void visit_chosen_fonts(struct font_visitor *visitor,
                        void (*report_none)(struct font_visitor *visitor, const char *path));

/* Appends up to `most` of the characters, with spaces between them. */
void append_characters(struct buffer *out, const struct characters *list, size_t most);

void report_no_font(const char *source);

/*
 * Reads the texts that the operands from `first` on name, and reports errors and guesses. Free
 * `texts` whatever the outcome.
 */
bool read_texts(struct translations *texts, const struct session *session, size_t first);

/* The words that follow the path of an archive whose names have an assumed encoding. */
struct error_text describe_name_guess(const struct document *archive);
