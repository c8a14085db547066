/*
 * One deflate block (RFC 1951) with a code of its own, in which all literals are equally long.
 * Matches reach back by one of two distances.
 */
#pragma once

#include <endian.h>
#include <string.h>

#include "base/numbers.h"

enum {
    FLAT_SHORTEST_MATCH = 3,
    FLAT_LONGEST_MATCH = 258,
    FLAT_FARTHEST = 32768,
    FLAT_SYMBOLS = 286,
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

struct flat_codes {
    struct flat_code symbols[FLAT_SYMBOLS];
    struct flat_code match_lengths[FLAT_LONGEST_MATCH + 1];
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

/* Returns the block's size in bytes. */
uint64_t flat_deflate_end(struct flat_deflate *block);

static inline struct flat_code flat_join(struct flat_code first, struct flat_code second)
{
    return (struct flat_code){first.bits | second.bits << first.length,
                              first.length + second.length};
}

/* It stores eight bytes each time, which is quicker than finding how many are due. */
static inline void flat_put(struct flat_deflate *block, struct flat_code code)
{
    if (block->out) {
        unsigned waiting = block->bit_count % 8;
        uint64_t bits = block->pending | (uint64_t)code.bits << waiting;
        uint64_t bytes = htole64(bits);
        memcpy(block->out + block->bit_count / 8, &bytes, sizeof bytes);
        block->pending = bits >> (waiting + code.length) / 8 * 8;
    }
    block->bit_count += code.length;
}

/* `bytes` may be NULL while counting. */
static inline void flat_deflate_literals(struct flat_deflate *block, const uint8_t *bytes,
                                         size_t size)
{
    const struct flat_code *symbols = block->codes->symbols;
    if (!block->out || !bytes) {
        block->bit_count += size * symbols[0].length;
        return;
    }
    for (; size >= 3; size -= 3, bytes += 3)
        flat_put(block,
                 flat_join(symbols[bytes[0]], flat_join(symbols[bytes[1]], symbols[bytes[2]])));
    for (; size > 0; size--)
        flat_put(block, symbols[*bytes++]);
}

/* Repeats `size` bytes, which may be many but not fewer than the shortest match. */
static inline void flat_deflate_match(struct flat_deflate *block, enum flat_reach reach,
                                      uint64_t size)
{
    while (size > FLAT_LONGEST_MATCH) {
        uint64_t length = min_u64(FLAT_LONGEST_MATCH, size - FLAT_SHORTEST_MATCH);
        flat_put(block, flat_join(block->codes->match_lengths[length], block->distances[reach]));
        size -= length;
    }
    flat_put(block, flat_join(block->codes->match_lengths[size], block->distances[reach]));
}
