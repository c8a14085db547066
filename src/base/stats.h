/* Process-wide counters, for the `stats` option and for tests. */
#pragma once

#include <stdint.h>

enum counter {
    COUNTER_REQUESTS,
    COUNTER_PIXEL_DECODES,
    COUNTER_BYTES_UNPACKED,
    COUNTER_CACHE_HITS,
    COUNTER_CACHE_MISSES,
    COUNTER_CACHE_EVICTIONS,
    COUNTER_CACHE_PEAK_BYTES,
    COUNTER_CACHE_BYTES,
    COUNTER_FILE_READS,
    COUNTER_BYTES_READ,
    COUNTER_NODES,
    COUNTER_GLYPHS_INSPECTED,
    COUNTER_COUNT,
};

void stats_add(enum counter counter, uint64_t amount);
void stats_subtract(enum counter counter, uint64_t amount);
void stats_raise_to(enum counter counter, uint64_t value);
uint64_t stats_get(enum counter counter);
const char *stats_name(enum counter counter);
