/* The cursor and the two kinds of copy that all LZ codecs share. */
#pragma once

#include <string.h>

#include "codecs/codec.h"

enum {
    LZ_WORD = 16
};

/* A local copy of a run's positions, which the compiler can keep in registers. */
struct lz {
    const uint8_t *in;
    const uint8_t *in_end;
    uint8_t *out;
    uint8_t *out_start;
    uint8_t *out_end;
};

static inline struct lz lz_begin(const struct unpack *run)
{
    return (struct lz){run->in, run->in + run->in_size, run->out, run->out,
                       run->out + run->out_size};
}

static inline enum unpack_result lz_end(struct unpack *run, const struct lz *lz,
                                        enum unpack_result result)
{
    run->consumed = (size_t)(lz->in - run->in);
    run->produced = (size_t)(lz->out - run->out);
    return result == UNPACK_BAD
               ? unpack_bad(run, "a copy reaches back before the start of the data")
               : result;
}

static inline size_t lz_input_left(const struct lz *lz)
{
    return (size_t)(lz->in_end - lz->in);
}

static inline size_t lz_room(const struct lz *lz)
{
    return (size_t)(lz->out_end - lz->out);
}

static inline bool lz_is_interrupted(struct unpack *run, const struct lz *lz)
{
    return unpack_is_interrupted(run, (size_t)(lz->out - lz->out_start));
}

/* The copies return true if they were made whole; if not, `stop` says why. */
static inline bool lz_copy_literals(struct lz *lz, size_t length, enum unpack_result *stop)
{
    size_t possible = min_u64(lz_input_left(lz), lz_room(lz));
    if (length <= LZ_WORD && possible >= LZ_WORD) {
        memcpy(lz->out, lz->in, LZ_WORD);
        possible = length;
    } else {
        possible = min_u64(possible, length);
        memcpy(lz->out, lz->in, possible);
    }
    lz->in += possible;
    lz->out += possible;
    if (possible == length)
        return true;
    *stop = lz_room(lz) == 0 ? UNPACK_FULL : UNPACK_STARVED;
    return false;
}

/* A copy that overlaps itself repeats a pattern, which doubles in length with each step. */
static inline void lz_repeat(uint8_t *to, size_t distance, size_t length)
{
    const uint8_t *from = to - distance;
    if (distance == 1) {
        memset(to, *from, length);
    } else if (length <= LZ_WORD) {
        for (size_t i = 0; i < length; i++)
            to[i] = from[i];
    } else {
        for (size_t done = 0, step; done < length; done += step) {
            step = min_u64(distance + done, length - done);
            memcpy(to + done, from, step);
        }
    }
}

static inline bool lz_copy_match(struct lz *lz, size_t distance, size_t length,
                                 enum unpack_result *stop)
{
    if (distance > (size_t)(lz->out - lz->out_start)) {
        *stop = UNPACK_BAD;
        return false;
    }
    size_t room = lz_room(lz);
    if (distance >= LZ_WORD && room >= length + LZ_WORD) {
        size_t done = 0;
        do
            memcpy(lz->out + done, lz->out + done - distance, LZ_WORD);
        while ((done += LZ_WORD) < length);
        lz->out += length;
        return true;
    }
    lz_repeat(lz->out, distance, min_u64(length, room));
    lz->out += min_u64(length, room);
    if (length <= room)
        return true;
    *stop = UNPACK_FULL;
    return false;
}

struct lz_match {
    size_t distance;
    size_t length;
};

/*
 * The loop of Nintendo's codecs: a flag byte, then eight literals or matches. `literal_flags` is
 * 0xFF if a set flag means a literal, else 0. `read_match` fails if the input ends.
 */
__attribute__((always_inline)) static inline enum unpack_result
lz_unpack_groups(struct unpack *run, unsigned literal_flags,
                 bool (*read_match)(struct lz *, struct lz_match *))
{
    struct lz lz = lz_begin(run);
    enum unpack_result stop = UNPACK_FULL;
    while (lz_room(&lz) > 0) {
        if (lz_input_left(&lz) == 0)
            return lz_end(run, &lz, UNPACK_STARVED);
        if (lz_is_interrupted(run, &lz))
            return lz_end(run, &lz, UNPACK_INTERRUPTED);
        /* Matches as set bits from the top down, then one more bit that marks the end. */
        uint32_t matches = (*lz.in++ ^ literal_flags) << 24 | 1U << 23;
        for (;;) {
            unsigned literals = (unsigned)__builtin_clz(matches);
            if (!lz_copy_literals(&lz, literals, &stop))
                return lz_end(run, &lz, stop);
            matches <<= literals + 1;
            if (matches == 0 || lz_room(&lz) == 0)
                break;
            struct lz_match match;
            if (!read_match(&lz, &match))
                return lz_end(run, &lz, UNPACK_STARVED);
            if (!lz_copy_match(&lz, match.distance, match.length, &stop))
                return lz_end(run, &lz, stop);
        }
    }
    return lz_end(run, &lz, UNPACK_FULL);
}
