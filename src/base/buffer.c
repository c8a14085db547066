#include "base/buffer.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

#include "base/numbers.h"

bool buffer_reserve(struct buffer *buffer, size_t extra)
{
    if (extra < buffer->capacity - buffer->size)
        return true;
    if (buffer->failed || extra > SIZE_MAX / 4 - buffer->size) {
        buffer->failed = true;
        return false;
    }
    /* One spare byte always remains, for buffer_string(). */
    size_t capacity = max_u64(buffer->size + extra + 1, max_u64(256, 2 * buffer->capacity));
    uint8_t *bytes = realloc(buffer->bytes, capacity);
    if (!bytes) {
        buffer->failed = true;
        return false;
    }
    buffer->bytes = bytes;
    buffer->capacity = capacity;
    return true;
}

static inline void append_digits(struct buffer *buffer, uint64_t value, unsigned base,
                                 unsigned min_digits)
{
    char digits[24];
    size_t count = 0;
    do {
        digits[sizeof digits - ++count] = "0123456789ABCDEF"[value % base];
        value /= base;
    } while ((value || count < min_digits) && count < sizeof digits);
    buffer_append(buffer, digits + sizeof digits - count, count);
}

void buffer_append_decimal(struct buffer *buffer, int64_t value, unsigned min_digits)
{
    if (value < 0)
        buffer_append_char(buffer, '-');
    append_digits(buffer, value < 0 ? -(uint64_t)value : (uint64_t)value, 10, min_digits);
}

void buffer_append_hex(struct buffer *buffer, uint64_t value, unsigned min_digits)
{
    append_digits(buffer, value, 16, min_digits);
}

void buffer_printf(struct buffer *buffer, const char *format, ...)
{
    for (size_t wanted = 128; buffer_reserve(buffer, wanted);) {
        size_t room = buffer->capacity - buffer->size;
        va_list arguments;
        va_start(arguments, format);
        int length = vsnprintf((char *)buffer->bytes + buffer->size, room, format, arguments);
        va_end(arguments);
        if (length < 0) {
            buffer->failed = true;
            return;
        }
        wanted = (size_t)length;
        if (wanted < room) {
            buffer->size += wanted;
            return;
        }
    }
}

const char *buffer_string(struct buffer *buffer)
{
    if (!buffer->bytes)
        return "";
    buffer->bytes[buffer->size] = 0;
    return (const char *)buffer->bytes;
}

bool buffer_ok(const struct buffer *buffer, struct error *error)
{
    return !buffer->failed || fail_memory(error);
}

void buffer_free(struct buffer *buffer)
{
    free(buffer->bytes);
    *buffer = (struct buffer){0};
}
