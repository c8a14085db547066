/* Yaz0, Nintendo's LZ codec for .szs files. The layout is in docs/layouts/compression.md. */
#include "codecs/lz.h"
#include "codecs/packers/pack.h"

static bool inspect(struct reader *in, struct packing *packing)
{
    if (!reader_has_tag(in, 0, "Yaz0"))
        return false;
    in->big_endian = true;
    packing->size = read_u32(in);
    packing->spare_offset = packing->spare_size = 8; /* the alignment, and four zeros */
    packing->data_offset = 16;
    return true;
}

static inline bool read_match(struct lz *lz, struct lz_match *match)
{
    const uint8_t *at = lz->in;
    size_t left = lz_input_left(lz);
    if (left < 2 || (at[0] < 0x10 && left < 3))
        return false;
    match->distance = (load_u16be(at) & 0xFFFU) + 1;
    match->length = at[0] >= 0x10 ? (at[0] >> 4) + 2U : at[2] + 18U;
    lz->in += at[0] >= 0x10 ? 2 : 3;
    return true;
}

static enum unpack_result unpack(struct unpack *run)
{
    return lz_unpack_groups(run, 0xFF, read_match);
}

const struct codec codec_yaz0 = {
    .name = "Yaz0",
    .trust = TRUST_ALWAYS,
    .inspect = inspect,
    .unpack = unpack,
    .pack = yaz0_pack,
};
