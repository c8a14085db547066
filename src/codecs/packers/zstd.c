/*
 * Packs zstd as games expect it: one frame that states its size.
 * The layout is in docs/layouts/compression.md.
 */
#include <zstd.h>

#include "base/store.h"
#include "codecs/packers/pack.h"

enum {
    FLAGS_AT = 4,
    HAS_CHECKSUM = 4,
    PZSTD_SIZE_FIELD = 4 /* the last bytes before the frame */
};

static bool original_has_checksum(const struct pack *pack)
{
    uint64_t at = pack->original.packing->data_offset + FLAGS_AT;
    return at < pack->original.head_size && pack->original.head[at] & HAS_CHECKSUM;
}

bool zstd_pack(struct pack *pack)
{
    static const int levels[PACK_EFFORTS] = {9, 16, 19};
    buffer_append(&pack->out, pack->original.head, pack->original.packing->data_offset);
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
    const struct packing *packing = pack->original.packing;
    /* What stands before the frame and is not spare is pzstd's header, which ends in its size. */
    if (packing->data_offset > packing->variant + packing->spare_size)
        buffer_patch_uint(&pack->out, packing->data_offset - PZSTD_SIZE_FIELD, PZSTD_SIZE_FIELD,
                          size, false);
    bool has_size_prefix = packing->variant > 0;
    return !has_size_prefix || pack_update_size_prefix(pack);
}
