#include "base/cache.h"

#include <pthread.h>
#include <stdatomic.h>
#include <stdlib.h>

#include "base/cache_budget.h"
#include "base/hash.h"
#include "base/stats.h"
#include "base/waiting.h"

static struct cache *create(uint64_t budget)
{
    struct cache *cache = calloc(1, sizeof *cache);
    if (!cache || !hash_table_init(&cache->table)) {
        free(cache);
        return NULL;
    }
    pthread_mutex_init(&cache->lock, NULL);
    pthread_cond_init(&cache->build_ended, NULL);
    list_init(&cache->budgeted);
    list_init(&cache->beside);
    cache->budget = budget;
    return cache;
}

struct cache *cache_create(uint64_t budget)
{
    struct cache *cache = create(budget);
    if (cache && !(cache->reserve = create(LIMIT_RESERVE_BYTES))) {
        cache_destroy(cache);
        return NULL;
    }
    return cache;
}

struct cache *cache_reserve(struct cache *cache)
{
    return cache->reserve;
}

void cache_destroy(struct cache *cache)
{
    if (!cache)
        return;
    cache_destroy(cache->reserve);
    hash_table_destroy(&cache->table);
    pthread_cond_destroy(&cache->build_ended);
    pthread_mutex_destroy(&cache->lock);
    free(cache);
}

/* Values are destroyed without the lock, because they may own entries in their turn. */
static void unlock_and_destroy(struct cache *cache, struct list *doomed)
{
    pthread_mutex_unlock(&cache->lock);
    for (struct list *link = doomed->next, *next; link != doomed; link = next) {
        next = link->next;
        struct cache_entry *entry = CONTAINER_OF(link, struct cache_entry, in_queue);
        if (entry->value)
            entry->kind->destroy(entry->value);
        free(entry);
    }
}

static uint64_t hash_key(const struct cache_owner *owner, const struct cache_kind *kind,
                         uint64_t index)
{
    return hash_number(hash_number(owner->serial, (uintptr_t)kind), index);
}

static struct cache_entry *find(const struct cache_owner *owner, const struct cache_kind *kind,
                                uint64_t index, uint64_t hash)
{
    for (struct hash_link *link = hash_table_chain(&owner->cache->table, hash); link;
         link = link->next) {
        struct cache_entry *entry = CONTAINER_OF(link, struct cache_entry, in_table);
        if (entry->owner == owner && entry->kind == kind && entry->index == index)
            return entry;
    }
    return NULL;
}

/* Called with the lock held; returns without it. */
static struct cache_entry *build(struct cache_entry *entry, void *context, struct error *error)
{
    struct cache *cache = entry->owner->cache;
    struct list doomed;
    list_init(&doomed);
    /* What was spared goes before the build, so that no more than two are in memory. */
    if (entry->kind->is_read_in_turns && !entry->is_contended)
        budget_replace_beside(cache, entry, &doomed);
    unlock_and_destroy(cache, &doomed);
    stats_add(COUNTER_CACHE_MISSES, 1);
    size_t cost = 0;
    void *value = entry->kind->build(context, &cost, error);

    list_init(&doomed);
    pthread_mutex_lock(&cache->lock);
    if (value) {
        entry->value = value;
        entry->cost = cost + sizeof *entry;
        budget_admit(cache, entry, &doomed);
    } else {
        budget_detach(cache, entry, &doomed);
    }
    pthread_cond_broadcast(&cache->build_ended);
    unlock_and_destroy(cache, &doomed);
    return value ? entry : NULL;
}

struct cache_entry *cache_acquire(struct cache_owner *owner, const struct cache_kind *kind,
                                  uint64_t index, void *context, struct error *error)
{
    struct cache *cache = owner->cache;
    uint64_t hash = hash_key(owner, kind, index);
    pthread_mutex_lock(&cache->lock);
    struct cache_entry *entry = find(owner, kind, index, hash);
    while (entry && !entry->value) {
        if (!wait_or_give_way(&cache->build_ended, &cache->lock, error)) {
            pthread_mutex_unlock(&cache->lock);
            return NULL;
        }
        entry = find(owner, kind, index, hash);
    }
    if (entry) {
        entry->pins++;
        budget_mark_used(cache, entry);
        pthread_mutex_unlock(&cache->lock);
        stats_add(COUNTER_CACHE_HITS, 1);
        return entry;
    }
    entry = malloc(sizeof *entry);
    if (!entry) {
        pthread_mutex_unlock(&cache->lock);
        fail_memory(error);
        return NULL;
    }
    *entry = (struct cache_entry){.owner = owner,
                                  .kind = kind,
                                  .index = index,
                                  .pins = 1,
                                  .last_use = cache->clock,
                                  .is_contended = budget_was_just_evicted(cache, hash)};
    list_init(&entry->in_queue);
    list_append(&owner->entries, &entry->in_owner);
    hash_table_insert(&cache->table, &entry->in_table, hash);
    return build(entry, context, error);
}

void *cache_value(const struct cache_entry *entry)
{
    return entry->value;
}

void cache_release(struct cache_entry *entry)
{
    if (!entry)
        return;
    struct cache *cache = entry->owner->cache;
    pthread_mutex_lock(&cache->lock);
    entry->pins--;
    pthread_mutex_unlock(&cache->lock);
}

void cache_discard(struct cache_entry *entry)
{
    struct cache *cache = entry->owner->cache;
    struct list doomed;
    list_init(&doomed);
    pthread_mutex_lock(&cache->lock);
    if (--entry->pins == 0)
        budget_detach(cache, entry, &doomed);
    unlock_and_destroy(cache, &doomed);
}

void cache_forget(struct cache_owner *owner, const struct cache_kind *kind, uint64_t index)
{
    struct list doomed;
    list_init(&doomed);
    pthread_mutex_lock(&owner->cache->lock);
    struct cache_entry *entry = find(owner, kind, index, hash_key(owner, kind, index));
    if (entry && entry->pins == 0)
        budget_detach(owner->cache, entry, &doomed);
    unlock_and_destroy(owner->cache, &doomed);
}

void cache_drop_idle_excess(struct cache *cache)
{
    struct list doomed;
    list_init(&doomed);
    pthread_mutex_lock(&cache->lock);
    budget_sweep(cache, &doomed);
    unlock_and_destroy(cache, &doomed);
    if (cache->reserve)
        cache_drop_idle_excess(cache->reserve);
}

void cache_owner_init(struct cache_owner *owner, struct cache *cache)
{
    static atomic_uint_fast64_t owner_count;
    owner->cache = cache;
    owner->serial = atomic_fetch_add(&owner_count, 1);
    list_init(&owner->entries);
}

void cache_owner_destroy(struct cache_owner *owner)
{
    struct list doomed;
    list_init(&doomed);
    pthread_mutex_lock(&owner->cache->lock);
    while (!list_is_empty(&owner->entries))
        budget_detach(owner->cache, CONTAINER_OF(owner->entries.next, struct cache_entry, in_owner),
                      &doomed);
    unlock_and_destroy(owner->cache, &doomed);
}
