/*
 * EA's B-tree codec: a byte may stand for a pair of bytes, each of which may again.
 * The layout is in docs/layouts/compression.md.
 */
#include "codecs/ea_header.h"

enum {
    DEEPEST = 256
};

struct pair {
    bool is_set;
    uint8_t left;
    uint8_t right;
};

static bool inspect(struct reader *in, struct packing *packing)
{
    bool has_short_sizes = reader_has_tag(in, 0, "\x46") || reader_has_tag(in, 0, "\x47");
    reader_seek(in, 0);
    return has_short_sizes && ea_header_inspect(in, packing);
}

static bool emit(struct unpack *run, uint8_t byte)
{
    if (run->produced == run->out_size)
        return false;
    run->out[run->produced++] = byte;
    return true;
}

/* UNPACK_ENDED here means that the byte was expanded whole. */
static enum unpack_result expand(struct unpack *run, const struct pair *pairs, uint8_t byte)
{
    uint8_t pending[DEEPEST];
    for (size_t depth = 0;; byte = pending[--depth]) {
        for (; pairs[byte].is_set; byte = pairs[byte].left) {
            if (depth == DEEPEST)
                return unpack_bad(run, "the byte pairs form a cycle");
            pending[depth++] = pairs[byte].right;
        }
        if (!emit(run, byte))
            return UNPACK_FULL;
        if (unpack_is_interrupted(run, run->produced))
            return UNPACK_INTERRUPTED;
        if (depth == 0)
            return UNPACK_ENDED;
    }
}

static enum unpack_result unpack(struct unpack *run)
{
    const uint8_t *in = run->in;
    if (run->in_size < 2 || run->in_size < 2 + 3 * (size_t)in[1])
        return UNPACK_STARVED;
    uint8_t escape = in[0];
    struct pair pairs[256] = {0};
    for (run->consumed = 2; run->consumed < 2 + 3 * (size_t)in[1]; run->consumed += 3) {
        const uint8_t *triple = in + run->consumed;
        if (pairs[triple[0]].is_set)
            return unpack_bad(run, "a byte pair is defined twice");
        pairs[triple[0]] = (struct pair){true, triple[1], triple[2]};
    }
    while (run->consumed < run->in_size) {
        uint8_t byte = in[run->consumed++];
        if (byte != escape) {
            enum unpack_result result = expand(run, pairs, byte);
            if (result != UNPACK_ENDED)
                return result;
        } else if (run->consumed < run->in_size) {
            byte = in[run->consumed++];
            if (byte == 0)
                return UNPACK_ENDED;
            if (!emit(run, byte))
                return UNPACK_FULL;
            if (unpack_is_interrupted(run, run->produced))
                return UNPACK_INTERRUPTED;
        }
    }
    return UNPACK_STARVED;
}

const struct codec codec_ea_btree = {
    .name = "EA B-tree",
    .trust = TRUST_IF_IT_UNPACKS,
    .has_end_marker = true,
    .inspect = inspect,
    .unpack = unpack,
};
