/* What game_text.c shares with the readers of each kind of file. */
#pragma once

#include "text/character_set.h"

struct text_job {
    const char *text; /* valid UTF-8 with LF line ends, and a NUL after it */
    const char *end;
    const char *path;
    struct character_set *set;
    struct error *error;
};

bool gather_po(const struct text_job *job);
bool gather_json(const struct text_job *job);
bool gather_xml(const struct text_job *job);
bool gather_properties(const struct text_job *job);
bool gather_csv(const struct text_job *job);

bool is_json(const struct text_job *job);

/* Adds text that starts on `line`, and empties the buffer. Fails if escapes have broken it. */
bool text_job_add(const struct text_job *job, struct buffer *value, size_t line);

/* The LF or the NUL that ends the line. */
static inline const char *text_job_line_end(const struct text_job *job, const char *at)
{
    const char *end = memchr(at, '\n', (size_t)(job->end - at));
    return end ? end : job->end;
}

/* An escaped line break is no new line of the file, and like a tab it needs no glyph. */
#define ESCAPED_CONTROL '\t'

/* Undoes Java's escapes, such as \u017C. False if one is malformed. */
bool unescape_java(struct buffer *out, const char *at, const char *end);
