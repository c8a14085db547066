/* Hash chains, and a match is put off while the next byte starts a better one. */
#include "codecs/packers/matcher.h"

#include <stdlib.h>

enum {
    SHORTEST = 3,
    CHAINED_BYTES = 4,
    HASH_BITS = 16,
    /* Each byte earns some tries, which bounds the time, and a search may spend a part of them. */
    HEAD_START = 32768,
    SAVINGS_PARTS = 4096,
    MOST_TRIES = 1024
};

static const unsigned tries_per_byte[PACK_EFFORTS] = {4, 16, 64};

/* The tables hold positions plus one, so that 0 is none. */
struct matcher {
    const struct lz_scheme *scheme;
    const uint8_t *data;
    size_t size;
    uint64_t tries_per_byte;
    uint64_t tries_spent;
    size_t indexed;
    uint32_t latest_short[1 << HASH_BITS]; /* by three bytes, without a chain */
    uint32_t latest[1 << HASH_BITS];
    uint32_t earlier[]; /* a ring, as long as the window */
};

struct choice {
    struct lz_match match;
    int64_t saved_bits;
};

static size_t hash_of(const uint8_t bytes[static CHAINED_BYTES], unsigned count)
{
    return (load_u32le(bytes) << 8 * (CHAINED_BYTES - count)) * 2654435761U >> (32 - HASH_BITS);
}

static void index_up_to(struct matcher *matcher, size_t end)
{
    size_t mask = matcher->scheme->farthest - 1;
    for (size_t at = matcher->indexed; at < end; at++) {
        uint32_t *chain = &matcher->latest[hash_of(matcher->data + at, CHAINED_BYTES)];
        matcher->earlier[at & mask] = *chain;
        *chain = (uint32_t)at + 1;
        matcher->latest_short[hash_of(matcher->data + at, SHORTEST)] = (uint32_t)at + 1;
    }
    matcher->indexed = end;
}

static size_t common_length(const uint8_t *a, const uint8_t *b, size_t longest)
{
    size_t length = 0;
    for (; length + 8 <= longest; length += 8) {
        uint64_t difference = load_u64le(a + length) ^ load_u64le(b + length);
        if (difference)
            return length + (size_t)__builtin_ctzll(difference) / 8;
    }
    while (length < longest && a[length] == b[length])
        length++;
    return length;
}

static inline bool improve(const struct lz_scheme *scheme, struct choice *best, const uint8_t *here,
                           size_t distance, size_t longest)
{
    const uint8_t *there = here - distance;
    if (there[best->match.length] != here[best->match.length])
        return false;
    struct lz_match match = {distance, common_length(there, here, longest)};
    int bits = match.length > best->match.length ? scheme->match_bits(match) : 0;
    int64_t saved_bits = (int64_t)match.length * scheme->literal_bits - bits;
    if (bits == 0 || saved_bits <= best->saved_bits)
        return false;
    *best = (struct choice){match, saved_bits};
    return true;
}

/*
 * The best match of at least `shortest` bytes; if there is none, it saves nothing.
 *
 * A longer match must also hold the byte at which the best so far ends. So the search follows the
 * chain of the bytes there, which in the blank runs of a font is far shorter than the first.
 */
static struct choice best_match(struct matcher *matcher, size_t at, size_t shortest)
{
    const struct lz_scheme *scheme = matcher->scheme;
    struct choice best = {.match.length = shortest - 1};
    size_t longest = min_u64(scheme->longest, matcher->size - at);
    if (longest < max_u64(shortest, CHAINED_BYTES) || at < scheme->nearest)
        return best;
    const uint8_t *here = matcher->data + at;
    size_t farthest = min_u64(scheme->farthest, at);
    index_up_to(matcher, at + 1 - scheme->nearest);
    size_t distance = at + 1 - matcher->latest_short[hash_of(here, SHORTEST)];
    if (distance <= farthest)
        improve(scheme, &best, here, distance, longest);
    uint64_t tries_earned = (at + HEAD_START) * matcher->tries_per_byte;
    uint64_t allowed = min_u64((tries_earned - matcher->tries_spent) / SAVINGS_PARTS, MOST_TRIES);
    uint64_t tries = allowed;
    for (bool has_improved = true; has_improved && best.match.length < longest;) {
        size_t lead = max_u64(best.match.length + 1, CHAINED_BYTES) - CHAINED_BYTES;
        size_t link = matcher->latest[hash_of(here + lead, CHAINED_BYTES)];
        for (has_improved = false; !has_improved && tries > 0; tries--) {
            distance = at + lead + 1 - link;
            if (distance > farthest)
                break;
            has_improved = improve(scheme, &best, here, distance, longest);
            link = matcher->earlier[(link - 1) & (scheme->farthest - 1)];
        }
    }
    matcher->tries_spent += allowed - tries;
    return best;
}

bool lz_split(const struct pack *pack, const struct lz_scheme *scheme,
              void (*write)(void *writer, struct lz_step step), void *writer)
{
    struct matcher *matcher = calloc(1, sizeof *matcher + scheme->farthest * sizeof(uint32_t));
    if (!matcher)
        return fail_memory(pack->error);
    matcher->scheme = scheme;
    matcher->data = pack->in;
    matcher->size = pack->in_size;
    matcher->tries_per_byte = tries_per_byte[pack->effort];
    size_t written = 0;
    size_t next_look = 0;
    bool ok = true;
    struct choice choice = best_match(matcher, 0, SHORTEST);
    for (size_t at = 0; at < pack->in_size && ok;) {
        struct choice next = best_match(matcher, at + 1, max_u64(SHORTEST, choice.match.length));
        if (choice.saved_bits == 0 || next.saved_bits > choice.saved_bits) {
            at++;
            choice = next;
        } else {
            write(writer, (struct lz_step){pack->in + written, at - written, choice.match});
            at += choice.match.length;
            written = at;
            choice = best_match(matcher, at, SHORTEST);
        }
        if (at >= next_look) {
            ok = interrupt_check(pack->error);
            next_look = at + UNPACK_STEP;
        }
    }
    write(writer, (struct lz_step){.literals = pack->in + written,
                                   .literal_count = pack->in_size - written});
    free(matcher);
    return ok;
}
