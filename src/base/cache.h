/*
 * One byte budget for all that can be rebuilt. The least recently used entry goes first, and an
 * entry in use is pinned. Threads that want the same entry build it once; no lock is held while
 * they do.
 *
 * An entry larger than the whole budget is kept beside it until a newer one of its kind takes its
 * place or it falls idle, so that a run of reads does not rebuild it for each.
 *
 * Readers who take turns at large entries would evict each other's for every read. So a large entry
 * does not push out the one used just before it, and one that is wanted back soon after its
 * eviction is contended: it stays beside the budget until it falls idle.
 */
#pragma once

#include <stddef.h>

#include "base/error.h"
#include "base/limits.h"
#include "base/list.h"

#define LIMIT_CONTENDED_ENTRIES 16
#define LIMIT_CONTENDED_BYTES (768 * MIB)
#define LIMIT_RESERVE_BYTES (32 * MIB)

struct cache;
struct cache_entry;

/* Entries belong to an owner, are keyed by (owner, kind, index) and die with it. */
struct cache_owner {
    struct cache *cache;
    struct list entries;
    uint64_t serial; /* unlike its address, never used again */
};

struct cache_kind {
    /* Returns the value and its size in bytes, or NULL. A failure is not remembered. */
    void *(*build)(void *context, size_t *cost, struct error *error);
    void (*destroy)(void *value);
    /* It is large and read piece by piece, so readers who take turns each keep theirs. */
    bool is_read_in_turns;
};

struct cache *cache_create(uint64_t budget);
void cache_destroy(struct cache *cache);

/* A small second cache for entries that are costly to build, where bulk data cannot evict them. */
struct cache *cache_reserve(struct cache *cache);

void cache_owner_init(struct cache_owner *owner, struct cache *cache);
void cache_owner_destroy(struct cache_owner *owner);

/* Returns the entry, pinned until cache_release(), or NULL. A wait can be interrupted. */
struct cache_entry *cache_acquire(struct cache_owner *owner, const struct cache_kind *kind,
                                  uint64_t index, void *context, struct error *error);
void *cache_value(const struct cache_entry *entry);
void cache_release(struct cache_entry *entry);

/* Releases an entry that will not be wanted again, and drops it unless others hold it. */
void cache_discard(struct cache_entry *entry);

/* Drops an entry that is outdated, if it is there and nobody holds it. */
void cache_forget(struct cache_owner *owner, const struct cache_kind *kind, uint64_t index);

/* Drops whatever exceeds the budget and has not been used since the previous call. */
void cache_drop_idle_excess(struct cache *cache);
