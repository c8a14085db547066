/* Compares sources of any size, a piece at a time. Their sizes must be exact. */
#include "base/source.h"

#include <stdlib.h>
#include <string.h>

#include "base/interrupt.h"
#include "base/numbers.h"

enum {
    PIECE = 1 << 18,
    MOST_PADDING = 63
};

bool source_compare_ranges(struct source *a, uint64_t a_offset, struct source *b, uint64_t b_offset,
                           uint64_t size, bool *is_same, struct error *error)
{
    size_t piece = min_u64(PIECE, size);
    uint8_t *bytes = malloc(2 * piece + 1);
    bool ok = *is_same = bytes;
    for (uint64_t at = 0; *is_same && at < size; at += piece) {
        size_t count = min_u64(piece, size - at);
        ok = interrupt_check(error) && source_read(a, a_offset + at, bytes, count, error) &&
             source_read(b, b_offset + at, bytes + piece, count, error);
        *is_same = ok && memcmp(bytes, bytes + piece, count) == 0;
    }
    if (!bytes)
        fail_memory(error);
    free(bytes);
    return ok;
}

bool source_compare(struct source *a, struct source *b, bool *is_same, struct error *error)
{
    *is_same = a == b;
    return a == b || a->size != b->size ||
           source_compare_ranges(a, 0, b, 0, a->size, is_same, error);
}

bool source_compare_unpadded(struct source *a, struct source *b, bool *is_same, struct error *error)
{
    uint64_t size = min_u64(a->size, b->size);
    *is_same = false;
    return max_u64(a->size, b->size) - size > MOST_PADDING ||
           source_compare_ranges(a, 0, b, 0, size, is_same, error);
}
