#include "generators/packers.h"

enum {
    ESCAPE = 0xFE,
    TWO_ZEROS = 0xFD,
    FOUR_ZEROS = 0xFC
};

struct bits {
    struct blob *out;
    unsigned used; /* of the last byte */
};

static void put_bits(struct bits *bits, unsigned count, uint64_t value)
{
    while (count-- > 0) {
        if (bits->used % 8 == 0)
            put_zeros(bits->out, 1);
        bits->out->bytes[bits->out->size - 1] |=
            (uint8_t)((value >> count & 1) << (7 - bits->used++ % 8));
    }
}

static void put_huffman_number(struct bits *bits, uint64_t number)
{
    unsigned width = 64 - (unsigned)__builtin_clzll(number + 4);
    put_bits(bits, 2 * width - 3, number + 4);
}

/* Every symbol has a code of 8 bits, so the gain is all in the runs. */
static void put_huffman(struct blob *out, const struct blob *original, unsigned deltas)
{
    struct blob *data = blob_of(original->bytes, original->size);
    for (; deltas > 0; deltas--)
        for (size_t at = data->size; at > 1; at--)
            data->bytes[at - 1] = (uint8_t)(data->bytes[at - 1] - data->bytes[at - 2]);
    struct bits bits = {out, 0};
    put_bits(&bits, 8, ESCAPE);
    for (unsigned length = 1; length <= 8; length++)
        put_huffman_number(&bits, length == 8 ? 256 : 0);
    for (unsigned symbol = 0; symbol < 256; symbol++)
        put_huffman_number(&bits, 0);
    for (size_t at = 0; at < data->size;) {
        size_t run = 0;
        while (at > 0 && at + run < data->size && run < 30000 &&
               data->bytes[at + run] == data->bytes[at - 1])
            run++;
        if (run > 0 || data->bytes[at] == ESCAPE) {
            put_bits(&bits, 8, ESCAPE);
            put_huffman_number(&bits, run);
        }
        if (run == 0)
            put_bits(&bits, data->bytes[at] == ESCAPE ? 9 : 8, data->bytes[at]);
        at += max_u64(1, run);
    }
    put_bits(&bits, 8, ESCAPE);
    put_huffman_number(&bits, 0);
    put_bits(&bits, 1, 1);
}

static void put_btree(struct blob *out, const struct blob *data)
{
    put(out, "11111111", ESCAPE, 2, TWO_ZEROS, 0, 0, FOUR_ZEROS, TWO_ZEROS, TWO_ZEROS);
    for (size_t at = 0; at < data->size;) {
        uint8_t byte = data->bytes[at];
        bool is_run = at + 4 <= data->size && load_u32le(data->bytes + at) == 0;
        if (byte >= FOUR_ZEROS && byte <= ESCAPE)
            put_number(out, 1, ESCAPE);
        put_number(out, 1, is_run ? FOUR_ZEROS : byte);
        at += is_run ? 4 : 1;
    }
    put(out, "11", ESCAPE, 0);
}

struct blob *pack_ea(const struct blob *data, unsigned flags)
{
    struct blob *out = blob_new(BIG);
    unsigned scheme = flags & 0x7E;
    put(out, "11", flags, 0xFB);
    if (flags & 1)
        put_number(out, flags & 0x80 ? 4 : 3, 7);
    put_number(out, flags & 0x80 ? 4 : 3, here(data));
    if (scheme == 0x10)
        return pack_like(&codec_refpack, out, scheme, data);
    if (scheme == 0x46)
        put_btree(out, data);
    else
        put_huffman(out, data, (scheme - 0x30) / 2);
    return out;
}
