#include "codecs/blocks.h"

#include <stdlib.h>
#include <string.h>

#include "base/interrupt.h"
#include "base/numbers.h"

struct wanted_block {
    struct block_source *blocks;
    struct block block;
};

static void *build_block(void *context, size_t *cost, struct error *error)
{
    const struct wanted_block *wanted = context;
    const struct block_kind *kind = wanted->blocks->kind;
    if (!interrupt_check(error))
        return NULL;
    struct error failure = {0};
    uint8_t *bytes = malloc(wanted->block.size);
    if (!bytes) {
        fail_memory(error);
    } else if (!kind->unpack(wanted->blocks, wanted->block, bytes, &failure)) {
        error_blame(&failure, kind->name);
        fail_with(error, &failure);
        free(bytes);
        return NULL;
    }
    *cost = wanted->block.size;
    return bytes;
}

static struct cache_entry *acquire(struct block_source *blocks, struct block block,
                                   struct error *error)
{
    static const struct cache_kind kind = {
        .build = build_block, .destroy = free, .is_read_in_turns = true};
    struct wanted_block wanted = {blocks, block};
    return cache_acquire(&blocks->cached, &kind, block.start, &wanted, error);
}

static bool read_blocks(struct source *source, uint64_t offset, void *bytes, size_t size,
                        struct error *error)
{
    struct block_source *blocks = (struct block_source *)source;
    if (bytes_before(source->size, offset, size) < size)
        return fail_damaged(error, offset, "the unpacked data ends at %ju",
                            (uintmax_t)source->size);
    for (size_t done = 0; done < size;) {
        struct block block = blocks->kind->locate(blocks, offset + done);
        struct cache_entry *entry = acquire(blocks, block, error);
        if (!entry)
            return false;
        size_t skipped = offset + done - block.start;
        size_t taken = min_u64(block.size - skipped, size - done);
        memcpy((uint8_t *)bytes + done, (const uint8_t *)cache_value(entry) + skipped, taken);
        cache_release(entry);
        done += taken;
    }
    return true;
}

static bool find_end(struct source *source, struct source_end *end, struct error *error)
{
    struct block_source *blocks = (struct block_source *)source;
    for (end->size = atomic_load(&blocks->checked_size); end->size < source->size;) {
        struct block block = blocks->kind->locate(blocks, end->size);
        struct cache_entry *entry = acquire(blocks, block, &end->damage);
        if (!entry)
            break;
        cache_release(entry);
        end->size += block.size;
    }
    atomic_store(&blocks->checked_size, end->size);
    return end->damage.kind != ERROR_SYSTEM || fail_with(error, &end->damage);
}

static void destroy(struct source *source)
{
    struct block_source *blocks = (struct block_source *)source;
    cache_owner_destroy(&blocks->cached);
    if (blocks->kind->close)
        blocks->kind->close(blocks);
    source_release(blocks->stored);
    free(blocks);
}

void block_source_init(struct block_source *blocks, const struct block_kind *kind,
                       struct source *stored, uint64_t size, struct cache *cache)
{
    static const struct source_kind source_kind = {
        .read = read_blocks, .find_end = find_end, .destroy = destroy};
    source_init(&blocks->source, &source_kind, size);
    blocks->kind = kind;
    blocks->stored = source_retain(stored);
    atomic_init(&blocks->checked_size, 0);
    cache_owner_init(&blocks->cached, cache);
}
