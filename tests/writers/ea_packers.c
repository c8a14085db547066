#include "writers/packers.h"

enum {
    ESCAPE = 0xFE,
    TWO_ZEROS = 0xFD,
    FOUR_ZEROS = 0xFC
};

/* Puts whole groups of four, and returns where the up to three literals that are left start. */
static size_t put_literal_runs(struct blob *out, const struct blob *data, size_t from, size_t to)
{
    for (size_t run; (run = min_u64(112, (to - from) / 4 * 4)) > 0; from += run) {
        put_number(out, 1, 0xE0 + (int64_t)run / 4 - 1);
        put_bytes(out, data->bytes + from, run);
    }
    return from;
}

static void put_refpack(struct blob *out, const struct blob *data)
{
    struct matcher matcher = matcher_for(data);
    size_t from = 0;
    for (size_t at = 0; at < data->size;) {
        struct match match = find_match(&matcher, at, 131072, 1028);
        int64_t back = match.distance - 1;
        int64_t length = match.length;
        if (length < 3 + (back >= 1024) + (back >= 16384)) {
            at++;
            continue;
        }
        from = put_literal_runs(out, data, from, at);
        int64_t literals = (int64_t)(at - from);
        if (length <= 10 && back < 1024)
            put(out, "11", back >> 8 << 5 | (length - 3) << 2 | literals, back);
        else if (length <= 67 && back < 16384)
            put(out, "12", 0x80 | (length - 4), literals << 14 | back);
        else
            put(out, "121", 0xC0 | back >> 16 << 4 | (length - 5) >> 8 << 2 | literals, back,
                length - 5);
        put_bytes(out, data->bytes + from, at - from);
        from = at += (size_t)length;
    }
    from = put_literal_runs(out, data, from, data->size);
    put_number(out, 1, 0xFC | (int64_t)(data->size - from));
    put_bytes(out, data->bytes + from, data->size - from);
}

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
        put_refpack(out, data);
    else if (scheme == 0x46)
        put_btree(out, data);
    else
        put_huffman(out, data, (scheme - 0x30) / 2);
    return out;
}
