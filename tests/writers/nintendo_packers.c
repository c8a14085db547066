#include "writers/packers.h"

enum {
    WINDOW = 4096,
    YAZ0 = 0,
    LZ10 = 0x10
};

static void put_match(struct blob *out, unsigned type, struct match match)
{
    int64_t back = match.distance - 1;
    if (type == YAZ0 && match.length >= 18)
        put(out, "21", back, match.length - 18);
    else if (type == YAZ0 || type == LZ10)
        put_number(out, 2, (match.length - (type == YAZ0 ? 2 : 3)) << 12 | back);
    else if (match.length <= 16)
        put_number(out, 2, (match.length - 1) << 12 | back);
    else if (match.length <= 272)
        put_number(out, 3, (match.length - 17) << 12 | back);
    else
        put_number(out, 4, 1 << 28 | (match.length - 273) << 12 | back);
}

static void put_groups(struct blob *out, const struct blob *data, unsigned type, size_t longest)
{
    struct matcher matcher = matcher_for(data);
    size_t flags_at = 0;
    out->order = BIG;
    for (size_t at = 0, item = 0; at < data->size; item++) {
        if (item % 8 == 0) {
            flags_at = out->size;
            put_zeros(out, 1);
        }
        struct match match = find_match(&matcher, at, WINDOW, longest);
        if ((match.length == 0) == (type == YAZ0))
            out->bytes[flags_at] |= (uint8_t)(0x80 >> item % 8);
        if (match.length > 0)
            put_match(out, type, match);
        else
            put_number(out, 1, data->bytes[at]);
        at += max_u64(1, (uint64_t)match.length);
    }
}

struct blob *pack_yaz0(const struct blob *data)
{
    struct blob *out = blob_new(BIG);
    put_text(out, "Yaz0");
    put(out, "444", here(data), 0, 0);
    put_groups(out, data, YAZ0, 273);
    return out;
}

struct blob *pack_nintendo_lz(const struct blob *data, unsigned type)
{
    struct blob *out = blob_new(LITTLE);
    if (data->size < 1 << 24)
        put(out, "13", type, here(data));
    else
        put(out, "134", type, 0, here(data));
    put_groups(out, data, type, type == LZ10 ? 18 : 65808);
    return out;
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
