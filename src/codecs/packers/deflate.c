/* Packs gzip and zlib, through libdeflate. The layout is in docs/layouts/compression.md. */
#include <libdeflate.h>

#include "base/store.h"
#include "codecs/packers/pack.h"

static bool append_packed(struct pack *pack,
                          size_t (*compress)(struct libdeflate_compressor *, const void *, size_t,
                                             void *, size_t))
{
    static const int levels[PACK_EFFORTS] = {6, 8, 12};
    struct libdeflate_compressor *compressor = libdeflate_alloc_compressor(levels[pack->effort]);
    size_t room = libdeflate_zlib_compress_bound(compressor, pack->in_size);
    uint8_t *out = compressor ? buffer_extend(&pack->out, room) : NULL;
    if (out)
        pack->out.size -= room - compress(compressor, pack->in, pack->in_size, out, room);
    libdeflate_free_compressor(compressor);
    return out || fail_memory(pack->error);
}

bool gzip_pack(struct pack *pack)
{
    buffer_append(&pack->out, pack->original.head, pack->original.packing->spare_size);
    if (!append_packed(pack, libdeflate_deflate_compress))
        return false;
    buffer_append_uint(&pack->out, 4, libdeflate_crc32(0, pack->in, pack->in_size), false);
    buffer_append_uint(&pack->out, 4, pack->in_size, false);
    return true;
}

bool sized_zlib_pack(struct pack *pack)
{
    buffer_append(&pack->out, pack->original.head, pack->original.packing->data_offset);
    return append_packed(pack, libdeflate_zlib_compress) && pack_update_size_prefix(pack);
}
