#include "base/arena.h"

#include <stdalign.h>
#include <stdlib.h>
#include <string.h>

#include "base/limits.h"
#include "base/numbers.h"

enum {
    FIRST_CAPACITY = 4,
    SMALL_TEXT_BLOCK = 256,
    LARGE_TEXT_BLOCK = 16384
};

struct arena_block {
    struct arena_block *next;
    struct arena_block **link; /* the pointer that points here */
    size_t size;
    alignas(max_align_t) char bytes[];
};

static struct arena_block *block_of(void *bytes)
{
    return (void *)((char *)bytes - offsetof(struct arena_block, bytes));
}

static void *resize(struct arena *arena, void *bytes, size_t count, size_t item_size,
                    struct error *error)
{
    struct arena_block *old = bytes ? block_of(bytes) : NULL;
    size_t others = arena->size - (old ? old->size : 0);
    if (count > (LIMIT_TABLE_BYTES - min_u64(others, LIMIT_TABLE_BYTES)) / item_size) {
        fail_limit(error, NO_OFFSET, "its tables take more than the limit of %d MiB",
                   (int)(LIMIT_TABLE_BYTES / MIB));
        return NULL;
    }
    size_t size = sizeof *old + count * item_size;
    struct arena_block *block = old ? realloc(old, size) : calloc(1, size);
    if (!block) {
        fail_memory(error);
        return NULL;
    }
    if (!bytes) {
        block->next = arena->blocks;
        block->link = &arena->blocks;
    }
    *block->link = block;
    if (block->next)
        block->next->link = &block->next;
    block->size = size;
    arena->size = others + size;
    return block->bytes;
}

void *arena_array(struct arena *arena, size_t count, size_t item_size, struct error *error)
{
    return resize(arena, NULL, count, item_size, error);
}

void *arena_grow(struct arena *arena, void *array, size_t count, size_t item_size,
                 struct error *error)
{
    if (array && sizeof(struct arena_block) + (count + 1) * item_size <= block_of(array)->size)
        return array;
    return resize(arena, array, max_u64(FIRST_CAPACITY, 2 * count), item_size, error);
}

char *arena_text(struct arena *arena, const void *bytes, size_t size, struct error *error)
{
    if (size >= arena->spare_text_size) {
        size_t block_size =
            size + min_u64(max_u64(arena->size / 8, SMALL_TEXT_BLOCK), LARGE_TEXT_BLOCK);
        char *block = arena_array(arena, block_size, 1, error);
        if (!block)
            return NULL;
        arena->spare_text = block;
        arena->spare_text_size = block_size;
    }
    char *text = arena->spare_text;
    if (size)
        memcpy(text, bytes, size);
    arena->spare_text += size + 1;
    arena->spare_text_size -= size + 1;
    return text;
}

void arena_free(struct arena *arena)
{
    for (struct arena_block *block = arena->blocks, *next; block; block = next) {
        next = block->next;
        free(block);
    }
    *arena = (struct arena){0};
}
