/*
 * IMD5, the checksum header of Wii banners. What follows it is stored as it is.
 * The layout is in docs/layouts/compression.md.
 */
#include "codecs/lz.h"
#include "codecs/packers/pack.h"

enum {
    HEADER_SIZE = 0x20
};

static bool inspect(struct reader *in, struct packing *packing)
{
    if (in->size <= HEADER_SIZE || !reader_has_tag(in, 0, "IMD5"))
        return false;
    packing->spare_offset = packing->spare_size = 8; /* between the size and the MD5 */
    packing->data_offset = HEADER_SIZE;
    packing->size = in->size - HEADER_SIZE;
    return true;
}

static enum unpack_result unpack(struct unpack *run)
{
    struct lz lz = lz_begin(run);
    enum unpack_result stop = UNPACK_FULL;
    lz_copy_literals(&lz, run->out_size, &stop);
    return lz_end(run, &lz, stop);
}

const struct codec codec_imd5 = {
    .name = "IMD5",
    .trust = TRUST_IF_RECOGNISED,
    .inspect = inspect,
    .unpack = unpack,
    .pack = imd5_pack,
};
