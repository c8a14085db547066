/* Renews the size that stands before a stream. The layout is in docs/layouts/compression.md. */
#include "codecs/packers/pack.h"

#include "base/store.h"

bool pack_follow_size(const struct pack *pack, uint64_t *field)
{
    uint64_t stored = pack->original.stored_size;
    uint64_t header = pack->original.packing->data_offset;
    uint64_t tail = pack->original.tail_size;
    if (*field == pack->original.size)
        *field = pack->in_size;
    else if (*field == stored || *field == stored - header || *field == stored + tail ||
             *field == stored - header + tail)
        *field += pack->out.size - stored;
    else
        return false;
    return true;
}

bool pack_update_size_prefix(struct pack *pack)
{
    for (int big_endian = 0; big_endian <= 1; big_endian++) {
        uint64_t size = (big_endian ? load_u32be : load_u32le)(pack->original.head);
        if (pack_follow_size(pack, &size)) {
            buffer_patch_uint(&pack->out, 0, 4, size, big_endian);
            return true;
        }
    }
    return fail_unsupported(pack->error, 0,
                            "the four bytes before the stream are not its size, so it cannot be "
                            "packed again; copy its .raw out of a mount, and build on that");
}
