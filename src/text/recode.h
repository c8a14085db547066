/* Converts a text between encodings, each of which is a code page or a table file. */
#pragma once

#include "base/buffer.h"

/* Whether a user's name for an encoding is that of a table file. */
bool encoding_is_table(const char *name);

/* Fails unless it is a page that iconv knows, or a sound table file. */
bool encoding_check(const char *name, struct error *error);

/*
 * Appends `text` in the other encoding. Line ends and control codes pass unchanged, and a byte
 * order mark is dropped. An error gives the line and the column.
 */
bool recode(const char *from, const char *to, const struct buffer *text, struct buffer *out,
            struct error *error);
