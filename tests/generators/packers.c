/* The schemes that the product or a library packs. */
#include "generators/packers.h"

#include <libdeflate.h>
#include <lzo/lzo1x.h>
#include <stdlib.h>
#include <zstd.h>

#include "base/hash.h"
#include "codecs/packers/pack.h"

enum {
    SEGMENT = 0x4000
};

struct blob *pack_like(const struct codec *codec, const struct blob *header, unsigned variant,
                       const struct blob *data)
{
    struct error error = {0};
    struct packing packing = {.data_offset = header->size, .variant = variant};
    struct pack pack = {
        .in = data->bytes,
        .in_size = data->size,
        .original = {.packing = &packing, .head = header->bytes, .head_size = header->size},
        .error = &error,
    };
    if (!codec->pack(&pack) || pack.out.failed)
        abort();
    struct blob *out = blob_of(pack.out.bytes, pack.out.size);
    out->order = BIG;
    buffer_free(&pack.out);
    return out;
}

struct blob *mixed_data(size_t size, uint64_t seed)
{
    struct blob *data = noise(16, seed);
    while (data->size < size) {
        uint64_t lot = hash_number(seed, data->size);
        size_t length = 1 + (lot >> 8) % ((size_t)2 << lot % 11);
        size_t distance = 1 + (lot >> 32) % min_u64(data->size, (size_t)1 << (lot >> 24) % 18);
        if (lot >> 62 == 0)
            put_blob(data, noise(length / 4, lot));
        put_zeros(data, length);
        for (size_t at = data->size - length; at < data->size; at++)
            data->bytes[at] = data->bytes[at - distance];
    }
    return data;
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
