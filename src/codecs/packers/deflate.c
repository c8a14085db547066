/* Packs gzip and zlib, through libdeflate. */
#include <libdeflate.h>

#include "base/store.h"
#include "codecs/packers/pack.h"

enum {
    GZIP_HEADER = 10,
    FLAGS_AT = 3,
    HAS_EXTRA = 4,
    HAS_NAME = 8,
    SIZE_PREFIX = 4
};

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

/* The original's time and name are kept. Its other fields may describe the old data. */
static void append_gzip_header(struct pack *pack)
{
    const uint8_t *head = pack->original.head;
    size_t name_at = GZIP_HEADER;
    if (head[FLAGS_AT] & HAS_EXTRA)
        name_at += 2U + load_u16le(head + GZIP_HEADER);
    const uint8_t *name_end = NULL;
    if (head[FLAGS_AT] & HAS_NAME && name_at < pack->original.head_size)
        name_end = memchr(head + name_at, 0, pack->original.head_size - name_at);
    buffer_append(&pack->out, head, GZIP_HEADER);
    buffer_patch_uint(&pack->out, FLAGS_AT, 1, name_end ? HAS_NAME : 0, false);
    if (name_end)
        buffer_append(&pack->out, head + name_at, (size_t)(name_end - head) + 1 - name_at);
}

bool gzip_pack(struct pack *pack)
{
    append_gzip_header(pack);
    if (!append_packed(pack, libdeflate_deflate_compress))
        return false;
    buffer_append_uint(&pack->out, 4, libdeflate_crc32(0, pack->in, pack->in_size), false);
    buffer_append_uint(&pack->out, 4, pack->in_size, false);
    return true;
}

/* The prefix keeps its byte order. If it was not the content's size, its meaning is unknown. */
bool sized_zlib_pack(struct pack *pack)
{
    const uint8_t *prefix = pack->original.head;
    bool is_big_endian = load_u32be(prefix) == pack->original.size;
    if (!is_big_endian && load_u32le(prefix) != pack->original.size)
        return fail_unsupported(
            pack->error, 0,
            "the four bytes before the stream are not its size, so it cannot be packed again; "
            "copy its .raw out of a mount, and build on that");
    buffer_append_uint(&pack->out, SIZE_PREFIX, pack->in_size, is_big_endian);
    return append_packed(pack, libdeflate_zlib_compress);
}
