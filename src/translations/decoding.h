/* Finds a text's encoding, and converts it to UTF-8. */
#pragma once

#include "translations/text_job.h"

/* A whole file. `usual` is its kind's encoding for what is not UTF-8, or NULL. */
bool text_load(struct text_job *job, struct source *content, const char *usual,
               struct buffer *text);

/* Ends a line of the job's value after a message, which took `size` bytes of a binary file. */
bool text_end_message(struct text_job *job, uint64_t size);

/*
 * Converts and adds the job's value, which has a line for each message of a binary file. The
 * user's encoding counts above `stated`, which may be NULL.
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
