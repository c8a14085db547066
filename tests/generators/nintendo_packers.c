#include "generators/packers.h"

struct blob *pack_yaz0(const struct blob *data)
{
    return pack_like(&codec_yaz0, with_prefix(BLOB("Yaz0"), blob_zeros(12)), 0, data);
}

struct blob *pack_nintendo_lz(const struct blob *data, unsigned type)
{
    struct blob *header = blob_zeros(data->size < 1 << 24 ? 4 : 8);
    header->bytes[0] = (uint8_t)type;
    return pack_like(&codec_nintendo_lz, header, type, data);
}

struct blob *pack_imd5(const struct blob *data)
{
    return pack_like(&codec_imd5, with_prefix(BLOB("IMD5"), blob_zeros(28)), 0, data);
}

static struct blob *nibbles_of(const struct blob *data)
{
    struct blob *out = blob_new(LITTLE);
    for (size_t at = 0; at < data->size; at++)
        put(out, "11", data->bytes[at] & 15, data->bytes[at] >> 4);
    return out;
}

/* The tree is a comb: a symbol's code is as many ones as its rank, and then a zero. */
struct blob *pack_nintendo_huffman(const struct blob *bytes, bool by_nibbles)
{
    const struct blob *data = by_nibbles ? nibbles_of(bytes) : bytes;
    uint8_t symbols[256] = {0, 15};
    size_t count = 2;
    for (size_t at = 0; at < data->size; at++)
        if (!memchr(symbols, data->bytes[at], count))
            symbols[count++] = data->bytes[at];
    struct blob *out = blob_new(LITTLE);
    put(out, "131", by_nibbles ? 0x24 : 0x28, here(bytes), (int64_t)count - 1);
    for (size_t i = 0; i + 1 < count; i++)
        put(out, "11", i + 2 == count ? 0xC0 : 0x80, symbols[i]);
    put_number(out, 1, symbols[count - 1]);
    size_t bit = 0;
    for (size_t at = 0; at < data->size; at++) {
        size_t rank = (size_t)((const uint8_t *)memchr(symbols, data->bytes[at], count) - symbols);
        for (size_t i = 0; i < min_u64(rank + 1, count - 1); i++, bit++) {
            if (bit % 32 == 0)
                put_zeros(out, 4);
            out->bytes[out->size - 1 - bit % 32 / 8] |= (uint8_t)((i < rank) << (7 - bit % 8));
        }
    }
    return out;
}
