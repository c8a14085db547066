#include "base/cache_budget.h"

#include "base/stats.h"

enum {
    /* So many readers can take turns within the budget, at entries that do not count as large. */
    LARGE_PARTS = 16
};

static bool is_large(const struct cache *cache, const struct cache_entry *entry)
{
    return entry->kind->is_read_in_turns && entry->cost > cache->budget / LARGE_PARTS;
}

static struct cache_entry *entry_in_queue(struct list *link)
{
    return CONTAINER_OF(link, struct cache_entry, in_queue);
}

void budget_mark_used(struct cache *cache, struct cache_entry *entry)
{
    entry->last_use = ++cache->clock;
    list_remove(&entry->in_queue);
    list_append(entry->is_beside ? &cache->beside : &cache->budgeted, &entry->in_queue);
    if (is_large(cache, entry))
        cache->latest_large = entry;
}

void budget_detach(struct cache *cache, struct cache_entry *entry, struct list *doomed)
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

bool budget_was_just_evicted(const struct cache *cache, uint64_t hash)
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

void budget_replace_beside(struct cache *cache, const struct cache_entry *newer,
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

/* Evicting only for a build, never on release, lets one read's entries survive until the next. */
void budget_admit(struct cache *cache, struct cache_entry *entry, struct list *doomed)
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

void budget_sweep(struct cache *cache, struct list *doomed)
{
    for (struct list *link = cache->beside.next, *next; link != &cache->beside; link = next) {
        next = link->next;
        if (is_idle_since(entry_in_queue(link), cache->last_sweep))
            evict(cache, entry_in_queue(link), doomed);
    }
    fit_budget(cache, cache->last_sweep, NULL, doomed);
    cache->last_sweep = cache->clock;
}
