#include "base/cache.h"

#include <pthread.h>
#include <stdlib.h>

#include "base/hash.h"
#include "base/hash_table.h"
#include "base/stats.h"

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
};

struct cache {
    pthread_mutex_t lock;
    pthread_cond_t build_ended;
    struct hash_table table;
    struct list budgeted; /* least recently used first */
    struct list oversized;
    uint64_t budget;
    uint64_t budgeted_bytes;
    uint64_t clock; /* ticks at every use */
    uint64_t last_sweep;
};

struct cache *cache_create(uint64_t budget)
{
    struct cache *cache = calloc(1, sizeof *cache);
    if (!cache || !hash_table_init(&cache->table)) {
        free(cache);
        return NULL;
    }
    pthread_mutex_init(&cache->lock, NULL);
    pthread_cond_init(&cache->build_ended, NULL);
    list_init(&cache->budgeted);
    list_init(&cache->oversized);
    cache->budget = budget;
    return cache;
}

void cache_destroy(struct cache *cache)
{
    if (!cache)
        return;
    hash_table_destroy(&cache->table);
    pthread_cond_destroy(&cache->build_ended);
    pthread_mutex_destroy(&cache->lock);
    free(cache);
}

static bool is_oversized(const struct cache *cache, const struct cache_entry *entry)
{
    return entry->cost > cache->budget;
}

static void mark_used(struct cache *cache, struct cache_entry *entry)
{
    entry->last_use = ++cache->clock;
    list_remove(&entry->in_queue);
    list_append(is_oversized(cache, entry) ? &cache->oversized : &cache->budgeted,
                &entry->in_queue);
}

static void detach(struct cache *cache, struct cache_entry *entry, struct list *doomed)
{
    hash_table_remove(&cache->table, &entry->in_table);
    list_remove(&entry->in_owner);
    list_remove(&entry->in_queue);
    list_append(doomed, &entry->in_queue);
    if (!is_oversized(cache, entry))
        cache->budgeted_bytes -= entry->cost;
    stats_subtract(COUNTER_CACHE_BYTES, entry->cost);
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

/* Evicts from `queue` what is unpinned, unused since `time`, and of `kind` if one is given. */
static void evict(struct cache *cache, struct list *queue, const struct cache_kind *kind,
                  uint64_t time, struct list *doomed)
{
    for (struct list *link = queue->next, *next; link != queue; link = next) {
        if (queue == &cache->budgeted && cache->budgeted_bytes <= cache->budget)
            return;
        next = link->next;
        struct cache_entry *entry = CONTAINER_OF(link, struct cache_entry, in_queue);
        if (entry->pins == 0 && entry->last_use <= time && (!kind || entry->kind == kind)) {
            detach(cache, entry, doomed);
            stats_add(COUNTER_CACHE_EVICTIONS, 1);
        }
    }
}

/* Evicting only here, never on release, lets one read's entries survive until the next read. */
static void admit(struct cache *cache, struct cache_entry *entry, struct list *doomed)
{
    if (is_oversized(cache, entry)) {
        /* One that was used during this build has a reader of its own, and stays. */
        evict(cache, &cache->oversized, entry->kind, entry->last_use, doomed);
    } else {
        cache->budgeted_bytes += entry->cost;
        evict(cache, &cache->budgeted, NULL, cache->clock, doomed);
    }
    mark_used(cache, entry);
    stats_add(COUNTER_CACHE_BYTES, entry->cost);
    stats_raise_to(COUNTER_CACHE_PEAK_BYTES, stats_get(COUNTER_CACHE_BYTES));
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
    pthread_mutex_unlock(&cache->lock);
    stats_add(COUNTER_CACHE_MISSES, 1);
    size_t cost = 0;
    void *value = entry->kind->build(context, &cost, error);

    struct list doomed;
    list_init(&doomed);
    pthread_mutex_lock(&cache->lock);
    if (value) {
        entry->value = value;
        entry->cost = cost + sizeof *entry;
        admit(cache, entry, &doomed);
    } else {
        detach(cache, entry, &doomed);
    }
    pthread_cond_broadcast(&cache->build_ended);
    unlock_and_destroy(cache, &doomed);
    return value ? entry : NULL;
}

struct cache_entry *cache_acquire(struct cache_owner *owner, const struct cache_kind *kind,
                                  uint64_t index, void *context, struct error *error)
{
    struct cache *cache = owner->cache;
    uint64_t hash = hash_number(hash_number((uintptr_t)owner, (uintptr_t)kind), index);
    pthread_mutex_lock(&cache->lock);
    struct cache_entry *entry = find(owner, kind, index, hash);
    while (entry && !entry->value) {
        pthread_cond_wait(&cache->build_ended, &cache->lock);
        entry = find(owner, kind, index, hash);
    }
    if (entry) {
        entry->pins++;
        mark_used(cache, entry);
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
    *entry = (struct cache_entry){
        .owner = owner, .kind = kind, .index = index, .pins = 1, .last_use = cache->clock};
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

void cache_drop_idle_excess(struct cache *cache)
{
    struct list doomed;
    list_init(&doomed);
    pthread_mutex_lock(&cache->lock);
    evict(cache, &cache->oversized, NULL, cache->last_sweep, &doomed);
    evict(cache, &cache->budgeted, NULL, cache->last_sweep, &doomed);
    cache->last_sweep = cache->clock;
    unlock_and_destroy(cache, &doomed);
}

void cache_owner_init(struct cache_owner *owner, struct cache *cache)
{
    owner->cache = cache;
    list_init(&owner->entries);
}

void cache_owner_destroy(struct cache_owner *owner)
{
    struct list doomed;
    list_init(&doomed);
    pthread_mutex_lock(&owner->cache->lock);
    while (!list_is_empty(&owner->entries))
        detach(owner->cache, CONTAINER_OF(owner->entries.next, struct cache_entry, in_owner),
               &doomed);
    unlock_and_destroy(owner->cache, &doomed);
}
