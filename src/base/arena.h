/*
 * Memory that is freed all at once: the tables of one parsed file. It starts zeroed. An arena
 * knows its size, which is its cost in the cache, and refuses to grow past LIMIT_TABLE_BYTES.
 */
#pragma once

#include <stddef.h>

#include "base/error.h"

struct arena {
    struct arena_block *blocks;
    char *spare_text;
    size_t spare_text_size;
    size_t size;
};

/* A zeroed array. */
void *arena_array(struct arena *arena, size_t count, size_t item_size, struct error *error);

/*
 * Returns `array`, perhaps moved, with room for one item after its `count`. The array is NULL or
 * from this arena, and the new room is not zeroed. On failure the old array stays valid.
 */
void *arena_grow(struct arena *arena, void *array, size_t count, size_t item_size,
                 struct error *error);

/* A copy with a NUL after it. */
char *arena_text(struct arena *arena, const void *bytes, size_t size, struct error *error);

void arena_free(struct arena *arena);
