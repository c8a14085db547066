/*
 * Bounds the work that one real file can cause, however its archives nest, overlap and compress.
 * The file gets an allowance by its size. Each archive pays for its own members, and divides what
 * is left among them.
 */
#pragma once

#include "base/limits.h"

struct allowance {
    double members;
    double bytes;
};

static inline struct allowance allowance_for_file(uint64_t size)
{
    return (struct allowance){LIMIT_EXPANSION_MEMBERS + (double)size,
                              (double)LIMIT_EXPANSION_BYTES + LIMIT_RATIO * (double)size};
}

/* Half is divided by the members' sizes and half equally, so that small ones get enough. */
static inline struct allowance allowance_share(struct allowance whole, uint32_t count,
                                               double byte_share)
{
    double share = (byte_share + 1.0 / count) / 2;
    return (struct allowance){whole.members > count ? (whole.members - count) * share : 0,
                              whole.bytes * share};
}

static inline uint64_t allowance_count(double amount)
{
    const double plenty = 1e15;
    return (uint64_t)(amount < plenty ? amount : plenty);
}
