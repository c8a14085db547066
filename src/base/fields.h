/* Writes `key: value` lines. A text value must be safe already; see escape.h. */
#pragma once

#include "base/buffer.h"

static inline void field_begin(struct buffer *out, const char *key)
{
    buffer_append_string(out, key);
    buffer_append_string(out, ": ");
}

/* A value that is NULL or empty is left out. */
static inline void field_text(struct buffer *out, const char *key, const char *value)
{
    if (!value || !*value)
        return;
    field_begin(out, key);
    buffer_append_string(out, value);
    buffer_append_char(out, '\n');
}

static inline void field_number(struct buffer *out, const char *key, int64_t value)
{
    field_begin(out, key);
    buffer_append_decimal(out, value, 1);
    buffer_append_char(out, '\n');
}

static inline void field_hex(struct buffer *out, const char *key, uint64_t value, unsigned digits)
{
    field_begin(out, key);
    buffer_append_hex(out, value, digits);
    buffer_append_char(out, '\n');
}
