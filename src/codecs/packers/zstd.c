/* Packs zstd as games expect it: one frame that states its size. */
#include <zstd.h>

#include "base/store.h"
#include "codecs/packers/pack.h"

enum {
    FLAGS_AT = 4,
    HAS_CHECKSUM = 4
};

static bool original_has_checksum(const struct pack *pack)
{
    uint64_t at = pack->original.packing->data_offset + FLAGS_AT;
    return at < pack->original.head_size && pack->original.head[at] & HAS_CHECKSUM;
}

bool zstd_pack(struct pack *pack)
{
    static const int levels[PACK_EFFORTS] = {9, 16, 19};
    unsigned prefix_size = pack->original.packing->variant;
    if (prefix_size > 0)
        buffer_append_uint(&pack->out, prefix_size, pack->in_size, false);
    size_t room = ZSTD_compressBound(pack->in_size);
    uint8_t *out = buffer_extend(&pack->out, room);
    ZSTD_CCtx *context = out ? ZSTD_createCCtx() : NULL;
    if (!context)
        return fail_memory(pack->error);
    ZSTD_CCtx_setParameter(context, ZSTD_c_compressionLevel, levels[pack->effort]);
    ZSTD_CCtx_setParameter(context, ZSTD_c_checksumFlag, original_has_checksum(pack));
    size_t size = ZSTD_compress2(context, out, room, pack->in, pack->in_size);
    ZSTD_freeCCtx(context);
    if (ZSTD_isError(size))
        return fail_memory(pack->error);
    pack->out.size -= room - size;
    return true;
}
