/* What the reader of a kind of text is given, and what it may call. */
#pragma once

#include "base/list.h"
#include "base/reader.h"
#include "base/strings.h"
#include "translations/columns.h"
#include "translations/translations.h"

#define LIMIT_TEXT_DEPTH 512 /* of JSON, YAML and XML */

struct text_job {
    struct translations *texts;
    const char *path;
    bool is_named; /* by the user, and not found in a folder */
    struct error *error;

    struct reader in; /* for a binary kind */
    const char *text; /* for the others: valid UTF-8 with LF line ends, and a NUL after it */
    const char *end;

    struct buffer value;  /* for the reader to fill, and for text_add() to empty */
    bool is_untranslated; /* the value is an original that stands in for its translation */
    uint64_t added_bytes;
    uint64_t message_bytes;
    struct columns columns;
};

/* A new kind is a file in kinds/, and a word in TEXT_KINDS. */
struct text_kind {
    const char *name;
    const char *endings; /* of file names, with a space before and after each */
    bool is_binary;
    bool (*probe)(struct text_job *job); /* optional: whether the content is of this kind */
    bool (*gather)(struct text_job *job);
    const char *usual_encoding; /* optional: that of a file which is not UTF-8 */
};

/* Weak signatures go last. */
/* clang-format off */
#define TEXT_KINDS(X)                                                                              \
    X(msbt) X(bmg) X(csf) X(mo) X(xlsx) X(ods) X(westwood_table) X(xml) X(json) X(po) X(yaml)      \
    X(properties) X(apple_strings) X(csv) X(ini) X(srt) X(ass) X(plain)
/* clang-format on */

#define DECLARE_KIND(name) extern const struct text_kind kind_##name;
TEXT_KINDS(DECLARE_KIND)

/*
 * Reads one file. It returns false with no error if the file is of no kind that it knows; a
 * named file that is no archive is then read as plain text.
 */
bool text_job_run(struct text_job *job, struct source *content, bool is_archive);

/* Whether a name says that its file is a text which is compressed, or well may be. */
bool text_may_be_packed(const char *name);

/* Adds the job's value, which starts on `line`, and empties it. Fails if it is not UTF-8. */
bool text_add(struct text_job *job, size_t line);

/* The same for other bytes. */
bool text_add_bytes(struct text_job *job, const void *bytes, size_t size, size_t line);

void text_notice(struct text_job *job, const char *pattern, ...) PRINTF_LIKE(2);
void text_declare_language(struct text_job *job, const char *tag);
bool text_check_depth(struct text_job *job, size_t depth, size_t line);

/* Whether `name` is in `words`, in any letter case. `words` looks like " id key keys ". */
bool is_one_of(const char *name, const char *words);
bool text_has_ending(const struct text_job *job, const char *endings);

/* One line of the text, without its LF and the blanks at its start. It starts zeroed. */
struct text_line {
    const char *at;
    const char *end;
    size_t number;
};

bool text_next_line(const struct text_job *job, struct text_line *line);

/* An escaped line break is no new line of the file, and like a tab it needs no glyph. */
#define ESCAPED_CONTROL '\t'

/* Appends a character to the job's value. A control character becomes ESCAPED_CONTROL. */
void text_append(struct text_job *job, uint32_t character);

/* Turns each line break in the job's value into ESCAPED_CONTROL. */
void text_flatten(struct text_job *job);

/* Appends to the value, and undoes escapes such as \n and \u017C. False if one is malformed. */
bool text_append_unescaped(struct text_job *job, const char *at, const char *end);

/* The first of `stops` that no backslash escapes, or `end`. */
const char *find_unescaped(const char *at, const char *end, const char *stops);

/* Takes UTF-16 units one by one. `*high` keeps a first surrogate, and starts as 0. */
void text_append_utf16(struct text_job *job, uint32_t unit, uint32_t *high);

/* The same for units of 1, 2 or 4 bytes. Single bytes stay as they are, but for control codes. */
void text_append_unit(struct text_job *job, uint32_t unit, unsigned unit_size, uint32_t *high);

/* A place in the text. Each call moves it on, and counts the lines. */
struct text_cursor {
    const char *at;
    size_t line;
};

void cursor_move(struct text_cursor *cursor, const char *to);
