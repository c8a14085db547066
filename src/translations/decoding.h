/* Finds a text's encoding, and converts it to UTF-8. */
#pragma once

#include "translations/text_job.h"

/*
 * Reads a whole file into `text`, as UTF-8. `usual`, which may be NULL, is the encoding to assume
 * if the file is not UTF-8 and nothing names another.
 */
bool text_load(struct text_job *job, struct source *content, const char *usual,
               struct buffer *text);

/*
 * Ends a message of a binary file with an LF in the job's value. `size` is the bytes that it took
 * in the file: this fails once the messages add up to far more than the file holds.
 */
bool text_end_message(struct text_job *job, uint64_t size);

/*
 * Converts the job's value, a line for each message of a binary file, and adds it. `stated` is the
 * encoding that the file names, or NULL. The user's encoding overrules any but UTF-8.
 */
bool text_add_encoded(struct text_job *job, const char *stated);

/* What a gettext header or an XML declaration gives after `key`, if that comes before `end`. */
struct header_value {
    char text[48];
};

struct header_value header_value(const char *text, const char *end, const char *key);

/*
 * Appends the code pages under which the bytes read best, each with a word as it reads there.
 * Returns false if `given`, which may be NULL, reads about as well.
 */
bool suggest_encodings(const struct buffer *bytes, const char *given, struct buffer *out);
