/*
 * Bounds the work that one real file can cause, however its archives nest, overlap and compress.
 * The file gets an allowance by its size, and each archive divides its own among its members by
 * their share of its bytes. So all the archives at one depth together stay within it.
 */
#pragma once

#include "base/limits.h"

struct allowance {
    double members;
    double unpacked_bytes;
};

static inline struct allowance allowance_for_file(uint64_t size)
{
    return (struct allowance){LIMIT_EXPANSION_MEMBERS + LIMIT_MEMBERS_PER_BYTE * (double)size,
                              (double)LIMIT_EXPANSION_BYTES + LIMIT_RATIO * (double)size};
}

static inline struct allowance allowance_share(struct allowance whole, double share)
{
    return (struct allowance){whole.members * share, whole.unpacked_bytes * share};
}

static inline uint64_t allowance_count(double amount)
{
    const double plenty = 1e15;
    return (uint64_t)(amount < plenty ? amount : plenty);
}
