/* The match finder, and the schemes that libraries provide. */
#include "writers/packers.h"

#include <libdeflate.h>
#include <lzo/lzo1x.h>
#include <zstd.h>

enum {
    HASH_BITS = 15,
    SHORTEST_MATCH = 3,
    SEGMENT = 0x4000
};

struct matcher matcher_for(const struct blob *data)
{
    return (struct matcher){data, scratch(1 << HASH_BITS, sizeof(size_t)), 0};
}

static size_t *slot_for(const struct matcher *matcher, size_t at)
{
    const uint8_t *bytes = matcher->data->bytes + at;
    return &matcher->last_seen[(load_u16le(bytes) | (uint32_t)bytes[2] << 16) * 2654435761U >>
                               (32 - HASH_BITS)];
}

struct match find_match(struct matcher *matcher, size_t at, size_t farthest, size_t longest)
{
    const struct blob *data = matcher->data;
    if (at + SHORTEST_MATCH > data->size)
        return (struct match){0};
    for (; matcher->indexed < at; matcher->indexed++)
        *slot_for(matcher, matcher->indexed) = matcher->indexed;
    size_t from = *slot_for(matcher, at);
    size_t length = 0;
    while (from < at && at - from <= farthest && length < longest && at + length < data->size &&
           data->bytes[from + length] == data->bytes[at + length])
        length++;
    return (struct match){(int64_t)(at - from), length >= SHORTEST_MATCH ? (int64_t)length : 0};
}

struct blob *with_prefix(const struct blob *prefix, const struct blob *data)
{
    struct blob *out = blob_of(prefix->bytes, prefix->size);
    put_blob(out, data);
    return out;
}

struct blob *pack_zstd(const struct blob *data)
{
    struct blob *out = blob_zeros(ZSTD_compressBound(data->size));
    out->size = ZSTD_compress(out->bytes, out->size, data->bytes, data->size, 3);
    return out;
}

static struct blob *deflate_with(const struct blob *data,
                                 size_t (*compress)(struct libdeflate_compressor *, const void *,
                                                    size_t, void *, size_t))
{
    struct libdeflate_compressor *compressor = libdeflate_alloc_compressor(6);
    struct blob *out = blob_zeros(libdeflate_gzip_compress_bound(compressor, data->size));
    out->size = compress(compressor, data->bytes, data->size, out->bytes, out->size);
    libdeflate_free_compressor(compressor);
    return out;
}

struct blob *pack_gzip(const struct blob *data)
{
    return deflate_with(data, libdeflate_gzip_compress);
}

struct blob *pack_zlib(const struct blob *data)
{
    return deflate_with(data, libdeflate_zlib_compress);
}

struct blob *pack_lzo_segments(const struct blob *data)
{
    struct blob *out = blob_new(BIG);
    void *work = scratch(LZO1X_999_MEM_COMPRESS, 1);
    for (size_t at = 0; at < data->size; at += SEGMENT) {
        uint8_t packed[2 * SEGMENT];
        lzo_uint packed_size;
        size_t size = min_u64(SEGMENT, data->size - at);
        lzo1x_999_compress(data->bytes + at, size, packed, &packed_size, work);
        bool is_stored = packed_size >= size;
        put_number(out, 2, is_stored ? -(int64_t)size : (int64_t)packed_size);
        put_bytes(out, is_stored ? data->bytes + at : packed, is_stored ? size : packed_size);
    }
    return out;
}
