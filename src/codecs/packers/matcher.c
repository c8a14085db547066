/* Hash chains of three bytes, and a match is put off while the next byte starts a better one. */
#include "codecs/packers/matcher.h"

#include <stdlib.h>

enum {
    HASHED_BYTES = 3,
    HASH_BITS = 16
};

static const unsigned tries_by_effort[PACK_EFFORTS] = {24, 128, 1024};

/* The tables hold positions plus one, so that 0 ends a chain. */
struct matcher {
    const struct lz_scheme *scheme;
    const uint8_t *data;
    size_t size;
    unsigned tries;
    size_t indexed;
    uint32_t latest[1 << HASH_BITS];
    uint32_t earlier[]; /* a ring, as long as the window */
};

struct choice {
    struct lz_match match;
    int64_t saved_bits;
};

static uint32_t *chain_of(struct matcher *matcher, size_t at)
{
    const uint8_t *bytes = matcher->data + at;
    uint32_t key = load_u16le(bytes) | (uint32_t)bytes[2] << 16;
    return &matcher->latest[key * 2654435761U >> (32 - HASH_BITS)];
}

static void index_up_to(struct matcher *matcher, size_t end)
{
    size_t mask = matcher->scheme->farthest - 1;
    for (size_t at = matcher->indexed; at < end; at++) {
        uint32_t *chain = chain_of(matcher, at);
        matcher->earlier[at & mask] = *chain;
        *chain = (uint32_t)at + 1;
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

static bool improve(const struct lz_scheme *scheme, struct choice *best, struct lz_match match)
{
    int bits = match.length > best->match.length ? scheme->match_bits(match) : 0;
    int64_t saved_bits = (int64_t)match.length * scheme->literal_bits - bits;
    if (bits == 0 || saved_bits <= best->saved_bits)
        return false;
    *best = (struct choice){match, saved_bits};
    return true;
}

/*
 * A longer match must also hold the byte at which the best so far ends. So the search moves to the
 * chain of the bytes there, which in the blank runs of a font is far shorter than the first.
 */
static struct choice best_match(struct matcher *matcher, size_t at)
{
    const struct lz_scheme *scheme = matcher->scheme;
    const uint8_t *here = matcher->data + at;
    size_t longest = min_u64(scheme->longest, matcher->size - at);
    size_t farthest = min_u64(scheme->farthest, at);
    struct choice best = {.match.length = HASHED_BYTES - 1};
    if (longest < HASHED_BYTES)
        return best;
    index_up_to(matcher, at);
    size_t lead = 0; /* from a match's start to the bytes whose chain is followed */
    size_t link = *chain_of(matcher, at);
    for (unsigned left = matcher->tries; link > 0 && left > 0; left--) {
        struct lz_match match = {.distance = at + lead - (link - 1)};
        if (match.distance > farthest)
            break;
        link = matcher->earlier[(link - 1) & (scheme->farthest - 1)];
        const uint8_t *there = here - match.distance;
        if (match.distance < scheme->nearest || there[best.match.length] != here[best.match.length])
            continue;
        match.length = common_length(there, here, longest);
        if (!improve(scheme, &best, match))
            continue;
        if (match.length == longest)
            break;
        lead = match.length + 1 - HASHED_BYTES;
        link = *chain_of(matcher, at + lead);
    }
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
    matcher->tries = tries_by_effort[pack->effort];
    size_t written = 0;
    size_t next_look = 0;
    bool ok = true;
    struct choice choice = best_match(matcher, 0);
    for (size_t at = 0; at < pack->in_size && ok;) {
        struct choice next = best_match(matcher, at + 1);
        if (choice.saved_bits == 0 || next.saved_bits > choice.saved_bits) {
            at++;
            choice = next;
        } else {
            write(writer, (struct lz_step){pack->in + written, at - written, choice.match});
            at += choice.match.length;
            written = at;
            choice = best_match(matcher, at);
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
