/* A source that is unpacked in blocks, each of them when it is first read, and cached. */
#pragma once

#include "base/cache.h"
#include "base/source.h"

struct block {
    uint64_t start;
    size_t size;
};

struct block_source;

struct block_kind {
    const char *name; /* it is blamed for damage */
    /* The block that holds this offset, which lies inside the source. */
    struct block (*locate)(const struct block_source *blocks, uint64_t offset);
    bool (*unpack)(struct block_source *blocks, struct block block, uint8_t *out,
                   struct error *error);
    /* Optional: frees what the embedding structure holds, but not the structure. */
    void (*close)(struct block_source *blocks);
};

/* The first member of a structure from malloc(), which is freed with the source. */
struct block_source {
    struct source source;
    const struct block_kind *kind;
    struct source *stored;
    struct cache_owner cached;
    _Atomic uint64_t checked_size;
};

/*
 * The size starts as exact. If it is changed to claimed, source_find_end() unpacks every block to
 * check it.
 */
void block_source_init(struct block_source *blocks, const struct block_kind *kind,
                       struct source *stored, uint64_t size, struct cache *cache);
