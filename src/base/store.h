/* Integers written into bytes, in either order. */
#pragma once

#include "base/buffer.h"

/* The low `size` bytes of `value`, at a place that the caller has checked. */
static inline void store_uint(uint8_t *at, unsigned size, uint64_t value, bool big_endian)
{
    for (unsigned i = 0; i < size; i++)
        at[big_endian ? size - 1 - i : i] = (uint8_t)(value >> 8 * i);
}

static inline void buffer_append_uint(struct buffer *out, unsigned size, uint64_t value,
                                      bool big_endian)
{
    uint8_t *room = buffer_extend(out, size);
    if (room)
        store_uint(room, size, value, big_endian);
}

/* Overwrites a field. One outside the buffer fails the buffer, like a lack of memory. */
static inline void buffer_patch_uint(struct buffer *out, uint64_t offset, unsigned size,
                                     uint64_t value, bool big_endian)
{
    if (offset <= out->size && size <= out->size - offset)
        store_uint(out->bytes + offset, size, value, big_endian);
    else
        out->failed = true;
}

static inline void buffer_append_zeros(struct buffer *out, size_t count)
{
    uint8_t *room = count ? buffer_extend(out, count) : NULL;
    if (room)
        memset(room, 0, count);
}

/* Appends zeros up to a multiple of `unit`. */
static inline void buffer_align(struct buffer *out, size_t unit)
{
    buffer_append_zeros(out, (unit - out->size % unit) % unit);
}
