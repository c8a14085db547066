/*
 * The half of the cache that decides what stays, for base/cache.c alone. These functions are called
 * with the lock held, and put what is to be destroyed on `doomed`.
 */
#pragma once

#include <pthread.h>

#include "base/cache.h"
#include "base/hash_table.h"

struct cache_entry {
    struct hash_link in_table;
    struct list in_owner;
    struct list in_queue;
    struct cache_owner *owner;
    const struct cache_kind *kind;
    uint64_t index;
    void *value; /* NULL while it is being built */
    size_t cost;
    unsigned pins;
    uint64_t last_use;
    bool is_beside; /* it does not count against the budget */
    bool is_contended;
};

struct cache {
    pthread_mutex_t lock;
    pthread_cond_t build_ended;
    struct hash_table table;
    struct list budgeted; /* least recently used first */
    struct list beside;
    uint64_t budget;
    uint64_t budgeted_bytes;
    uint64_t clock; /* ticks at every use */
    uint64_t last_sweep;
    const struct cache_entry *latest_large;
    uint64_t evicted_large[LIMIT_CONTENDED_ENTRIES]; /* a ring of their hashes */
    unsigned large_evictions;
    struct cache *reserve;
};

/* Takes in an entry that has just been built, and makes room for it. */
void budget_admit(struct cache *cache, struct cache_entry *entry, struct list *doomed);

void budget_mark_used(struct cache *cache, struct cache_entry *entry);
void budget_detach(struct cache *cache, struct cache_entry *entry, struct list *doomed);
bool budget_was_just_evicted(const struct cache *cache, uint64_t hash);

/* Evicts the entries beside the budget that `newer` takes the place of. */
void budget_replace_beside(struct cache *cache, const struct cache_entry *newer,
                           struct list *doomed);

/* See cache_drop_idle_excess(). */
void budget_sweep(struct cache *cache, struct list *doomed);
