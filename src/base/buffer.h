/*
 * A growing run of bytes. It starts zeroed. Running out of memory is sticky, so append freely
 * and check buffer_ok() once.
 */
#pragma once

#include <stddef.h>
#include <string.h>

#include "base/error.h"

struct buffer {
    uint8_t *bytes;
    size_t size;
    size_t capacity;
    bool failed;
};

bool buffer_reserve(struct buffer *buffer, size_t extra);

/* Makes the buffer `size` bytes longer and returns them, unset; NULL if memory ran out. */
static inline uint8_t *buffer_extend(struct buffer *buffer, size_t size)
{
    if (size >= buffer->capacity - buffer->size && !buffer_reserve(buffer, size))
        return NULL;
    buffer->size += size;
    return buffer->bytes + buffer->size - size;
}

static inline void buffer_append(struct buffer *buffer, const void *bytes, size_t size)
{
    uint8_t *room = size ? buffer_extend(buffer, size) : NULL;
    if (room)
        memcpy(room, bytes, size);
}

static inline void buffer_append_char(struct buffer *buffer, char character)
{
    buffer_append(buffer, &character, 1);
}

static inline void buffer_append_string(struct buffer *buffer, const char *text)
{
    buffer_append(buffer, text, strlen(text));
}

/* These two avoid printf, which would dominate listing a large font. They pad with zeros. */
void buffer_append_decimal(struct buffer *buffer, int64_t value, unsigned min_digits);
void buffer_append_hex(struct buffer *buffer, uint64_t value, unsigned min_digits);

void buffer_printf(struct buffer *buffer, const char *format, ...) PRINTF_LIKE(2);

/* The content with a NUL after it, valid until the next change. */
const char *buffer_string(struct buffer *buffer);

bool buffer_ok(const struct buffer *buffer, struct error *error);
void buffer_free(struct buffer *buffer);
