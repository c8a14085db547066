#include "base/source_compare.h"

#include <stdlib.h>
#include <string.h>

#include "base/interrupt.h"
#include "base/numbers.h"

enum {
    PIECE = 128 << 10
};

bool source_compare(struct source *a, struct source *b, bool *is_same, struct error *error)
{
    *is_same = a->size == b->size;
    if (!*is_same || a->size == 0)
        return true;
    size_t piece = min_u64(PIECE, a->size);
    uint8_t *bytes = malloc(2 * piece);
    if (!bytes)
        return fail_memory(error);
    bool ok = true;
    for (uint64_t at = 0; ok && *is_same && at < a->size; at += piece) {
        size_t size = min_u64(piece, a->size - at);
        ok = interrupt_check(error) && source_read(a, at, bytes, size, error) &&
             source_read(b, at, bytes + piece, size, error);
        *is_same = ok && memcmp(bytes, bytes + piece, size) == 0;
    }
    free(bytes);
    return ok;
}
