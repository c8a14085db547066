/*
 * One deflate block (RFC 1951) with a code of its own, in which all literals are equally long.
 * Matches reach back by one of two distances.
 */
#pragma once

#include <stddef.h>
#include <stdint.h>

enum {
    FLAT_SHORTEST_MATCH = 3,
    FLAT_FARTHEST = 32768,
};

enum flat_reach {
    FLAT_NEAR,
    FLAT_FAR
};

enum flat_alphabet {
    FLAT_ALL_BYTES, /* nine bits each */
    FLAT_EXTREMES,  /* only 0 and 255, at two bits each */
};

struct flat_code {
    uint32_t bits;
    unsigned length;
};

struct flat_deflate {
    const struct flat_codes *codes;
    uint8_t *out; /* NULL to count only */
    uint64_t bit_count;
    uint64_t pending; /* the bits of the byte that is not yet whole */
    struct flat_code distances[2];
};

/* The room that `out` needs for `size` bytes, however they are written. */
uint64_t flat_deflate_bound(uint64_t size);

/* `near` is at most 4, and `far` is above it. */
void flat_deflate_begin(struct flat_deflate *block, uint8_t *out, enum flat_alphabet alphabet,
                        unsigned near, unsigned far);

/* `bytes` is not looked at while counting. */
void flat_deflate_literals(struct flat_deflate *block, const uint8_t *bytes, size_t size);

/* Repeats `size` bytes, which may be many but not fewer than the shortest match. */
void flat_deflate_match(struct flat_deflate *block, enum flat_reach reach, uint64_t size);

/* Returns the block's size in bytes. */
uint64_t flat_deflate_end(struct flat_deflate *block);
