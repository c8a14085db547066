/*
 * The Huffman codec of Nintendo's packed font sheets, with 4-bit or 8-bit symbols.
 * The layout is in docs/layouts/compression.md.
 */
#include "codecs/codec.h"

enum {
    FOUR_BIT = 0x24,
    EIGHT_BIT = 0x28,
    ROOT = 1
};

static bool inspect(struct reader *in, struct packing *packing)
{
    packing->variant = read_u8(in);
    packing->size = read_uint(in, 3);
    if (packing->size == 0)
        packing->size = read_u32(in);
    packing->data_offset = in->position;
    return reader_ok(in) && (packing->variant == FOUR_BIT || packing->variant == EIGHT_BIT);
}

static enum unpack_result unpack(struct unpack *run)
{
    if (run->in_size == 0)
        return UNPACK_STARVED;
    const uint8_t *tree = run->in;
    size_t tree_size = ((size_t)tree[0] + 1) * 2;
    size_t node = ROOT;
    bool has_low_nibble = false;
    for (run->consumed = tree_size; run->produced < run->out_size; run->consumed += 4) {
        if (run->consumed + 4 > run->in_size)
            return UNPACK_STARVED;
        if (unpack_is_interrupted(run, run->consumed))
            return UNPACK_INTERRUPTED;
        uint32_t word = load_u32le(run->in + run->consumed);
        for (int shift = 31; shift >= 0 && run->produced < run->out_size; shift--) {
            unsigned bit = word >> shift & 1;
            bool is_symbol = tree[node] & (0x80 >> bit);
            node = (node & ~(size_t)1) + (size_t)(tree[node] & 63) * 2 + 2 + bit;
            if (node >= tree_size)
                return unpack_bad(run, "a branch leaves the code tree");
            if (!is_symbol)
                continue;
            if (run->variant == EIGHT_BIT)
                run->out[run->produced++] = tree[node];
            else if (has_low_nibble)
                run->out[run->produced++] |= (uint8_t)(tree[node] << 4);
            else
                run->out[run->produced] = tree[node] & 15;
            has_low_nibble = !has_low_nibble;
            node = ROOT;
        }
    }
    return UNPACK_FULL;
}

const struct codec codec_nintendo_huffman = {
    .name = "Nintendo Huffman",
    .inspect = inspect,
    .unpack = unpack,
};
