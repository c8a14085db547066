/* Members' names that are not stored as UTF-8. What cannot be converted is left to be escaped. */
#pragma once

#include "base/reader.h"

enum {
    LONGEST_STORED_NAME = 1024
};

/* Replaces `name` with this UTF-16 text. */
void name_from_utf16(struct buffer *name, const uint8_t *text, size_t size, bool big_endian);

/* Converts `name` if it is Shift-JIS and not UTF-8. */
void name_from_shift_jis(struct buffer *name, struct error *error);

/* These read the name at `offset`, up to its NUL, and report a fault to the reader's error. */
void read_name_at(struct reader *in, uint64_t offset, struct buffer *name);
void read_utf16_name_at(struct reader *in, uint64_t offset, struct buffer *name);
