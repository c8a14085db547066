#include "base/cache.h"

#include <pthread.h>
#include <stdatomic.h>
#include <stdlib.h>

#include "base/hash.h"
#include "base/hash_table.h"
#include "base/stats.h"
#include "base/waiting.h"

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

enum {
    /* So many readers can take turns within the budget, at entries that do not count as large. */
    LARGE_PARTS = 16
};

/* The budget. These functions are called with the lock held, and put what is to go on `doomed`. */

static bool is_large(const struct cache *cache, const struct cache_entry *entry)
{
    return entry->kind->is_read_in_turns && entry->cost > cache->budget / LARGE_PARTS;
}

static struct cache_entry *entry_in_queue(struct list *link)
{
    return CONTAINER_OF(link, struct cache_entry, in_queue);
}

static void budget_mark_used(struct cache *cache, struct cache_entry *entry)
{
    entry->last_use = ++cache->clock;
    list_remove(&entry->in_queue);
    list_append(entry->is_beside ? &cache->beside : &cache->budgeted, &entry->in_queue);
    if (is_large(cache, entry))
        cache->latest_large = entry;
}

static void budget_detach(struct cache *cache, struct cache_entry *entry, struct list *doomed)
{
    hash_table_remove(&cache->table, &entry->in_table);
    list_remove(&entry->in_owner);
    list_remove(&entry->in_queue);
    list_append(doomed, &entry->in_queue);
    if (!entry->is_beside)
        cache->budgeted_bytes -= entry->cost;
    if (cache->latest_large == entry)
        cache->latest_large = NULL;
    stats_subtract(COUNTER_CACHE_BYTES, entry->cost);
}

static void evict(struct cache *cache, struct cache_entry *entry, struct list *doomed)
{
    bool is_in_demand = entry->last_use > cache->last_sweep;
    if (is_large(cache, entry) && is_in_demand)
        cache->evicted_large[cache->large_evictions++ % LIMIT_CONTENDED_ENTRIES] =
            entry->in_table.hash;
    budget_detach(cache, entry, doomed);
    stats_add(COUNTER_CACHE_EVICTIONS, 1);
}

static bool budget_was_just_evicted(const struct cache *cache, uint64_t hash)
{
    for (size_t i = 0; i < LIMIT_CONTENDED_ENTRIES; i++)
        if (cache->evicted_large[i] == hash)
            return true;
    return false;
}

static bool is_idle_since(const struct cache_entry *entry, uint64_t time)
{
    return entry->pins == 0 && entry->last_use <= time;
}

/* Evicts what is unused since `time` until the rest fits. `spared` moves beside the budget. */
static void fit_budget(struct cache *cache, uint64_t time, const struct cache_entry *spared,
                       struct list *doomed)
{
    for (struct list *link = cache->budgeted.next, *next;
         link != &cache->budgeted && cache->budgeted_bytes > cache->budget; link = next) {
        next = link->next;
        struct cache_entry *entry = entry_in_queue(link);
        if (entry == spared) {
            entry->is_beside = true;
            cache->budgeted_bytes -= entry->cost;
            list_remove(link);
            list_append(&cache->beside, link);
        } else if (is_idle_since(entry, time)) {
            evict(cache, entry, doomed);
        }
    }
}

/* Evicts the entries beside the budget that `newer` takes the place of. */
static void budget_replace_beside(struct cache *cache, const struct cache_entry *newer,
                                  struct list *doomed)
{
    for (struct list *link = cache->beside.next, *next; link != &cache->beside; link = next) {
        next = link->next;
        struct cache_entry *entry = entry_in_queue(link);
        /* One that was used during the newer one's build has a reader of its own. */
        if (entry->kind == newer->kind && is_idle_since(entry, newer->last_use) &&
            !entry->is_contended && entry != cache->latest_large)
            evict(cache, entry, doomed);
    }
}

/* Keeps as many of the most recently used contended entries as fit the limits with `newer`. */
static void fit_contended(struct cache *cache, const struct cache_entry *newer, struct list *doomed)
{
    unsigned count = 1;
    uint64_t bytes = newer->cost;
    for (struct list *link = cache->beside.previous, *older; link != &cache->beside; link = older) {
        older = link->previous;
        struct cache_entry *entry = entry_in_queue(link);
        if (!entry->is_contended)
            continue;
        count++;
        bytes += entry->cost;
        if (entry->pins == 0 && (count > LIMIT_CONTENDED_ENTRIES || bytes > LIMIT_CONTENDED_BYTES))
            evict(cache, entry, doomed);
    }
}

/*
 * Takes in an entry that has just been built, and makes room for it. Evicting only now, never on
 * release, lets one read's entries survive until the next.
 */
static void budget_admit(struct cache *cache, struct cache_entry *entry, struct list *doomed)
{
    entry->is_beside = entry->is_contended || entry->cost > cache->budget;
    if (entry->is_contended) {
        fit_contended(cache, entry, doomed);
    } else if (entry->is_beside) {
        budget_replace_beside(cache, entry, doomed);
    } else {
        cache->budgeted_bytes += entry->cost;
        fit_budget(cache, cache->clock, is_large(cache, entry) ? cache->latest_large : NULL,
                   doomed);
    }
    budget_mark_used(cache, entry);
    stats_add(COUNTER_CACHE_BYTES, entry->cost);
    stats_raise_to(COUNTER_CACHE_PEAK_BYTES, stats_get(COUNTER_CACHE_BYTES));
}

/* See cache_drop_idle_excess(). */
static void budget_sweep(struct cache *cache, struct list *doomed)
{
    for (struct list *link = cache->beside.next, *next; link != &cache->beside; link = next) {
        next = link->next;
        if (is_idle_since(entry_in_queue(link), cache->last_sweep))
            evict(cache, entry_in_queue(link), doomed);
    }
    fit_budget(cache, cache->last_sweep, NULL, doomed);
    cache->last_sweep = cache->clock;
}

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
