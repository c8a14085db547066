#include "base/stats.h"

#include <stdatomic.h>

static _Atomic uint64_t counters[COUNTER_COUNT];

void stats_add(enum counter counter, uint64_t amount)
{
    atomic_fetch_add_explicit(&counters[counter], amount, memory_order_relaxed);
}

void stats_subtract(enum counter counter, uint64_t amount)
{
    atomic_fetch_sub_explicit(&counters[counter], amount, memory_order_relaxed);
}

void stats_raise_to(enum counter counter, uint64_t value)
{
    uint64_t seen = stats_get(counter);
    while (seen < value && !atomic_compare_exchange_weak(&counters[counter], &seen, value))
        continue;
}

uint64_t stats_get(enum counter counter)
{
    return atomic_load_explicit(&counters[counter], memory_order_relaxed);
}

const char *stats_name(enum counter counter)
{
    static const char *const names[COUNTER_COUNT] = {
        [COUNTER_REQUESTS] = "requests",
        [COUNTER_PIXEL_DECODES] = "pixel_decodes",
        [COUNTER_BYTES_UNPACKED] = "bytes_unpacked",
        [COUNTER_CACHE_HITS] = "cache_hits",
        [COUNTER_CACHE_MISSES] = "cache_misses",
        [COUNTER_CACHE_EVICTIONS] = "cache_evictions",
        [COUNTER_CACHE_PEAK_BYTES] = "cache_peak_bytes",
        [COUNTER_CACHE_BYTES] = "cache_bytes",
        [COUNTER_FILE_READS] = "file_reads",
        [COUNTER_BYTES_READ] = "source_bytes_read",
        [COUNTER_NODES] = "nodes",
        [COUNTER_GLYPHS_INSPECTED] = "glyphs_inspected",
    };
    return names[counter];
}
