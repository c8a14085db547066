/*
 * LZ10 and LZ11, the DS and 3DS codecs, bare or behind an `LZ77` or 0x13 prefix.
 * The layout is in docs/layouts/compression.md.
 */
#include "codecs/lz.h"
#include "codecs/packers/pack.h"

enum {
    LZ10 = 0x10,
    LZ11 = 0x11,
    LZ11_PREFIX = 0x13
};

static bool inspect(struct reader *in, struct packing *packing)
{
    bool is_prefixed = read_u8(in) == LZ11_PREFIX || reader_has_tag(in, 0, "LZ77");
    reader_seek(in, is_prefixed ? 4 : 0);
    packing->variant = read_u8(in);
    if (packing->variant != LZ10 && packing->variant != LZ11)
        return false;
    packing->name = packing->variant == LZ10 ? "LZ10" : "LZ11";
    packing->size = read_uint(in, 3);
    if (packing->size == 0)
        packing->size = read_u32(in);
    packing->data_offset = in->position;
    bool starts_with_literal = read_u8(in) < 0x80;
    return reader_ok(in) && packing->size > 0 && starts_with_literal;
}

static inline bool read_lz10_match(struct lz *lz, struct lz_match *match)
{
    if (lz_input_left(lz) < 2)
        return false;
    match->length = (lz->in[0] >> 4) + 3U;
    match->distance = (load_u16be(lz->in) & 0xFFFU) + 1;
    lz->in += 2;
    return true;
}

static inline bool read_lz11_match(struct lz *lz, struct lz_match *match)
{
    const uint8_t *at = lz->in;
    if (lz_input_left(lz) < 2)
        return false;
    unsigned high = at[0] >> 4;
    size_t size = high >= 2 ? 2 : 3 + high;
    if (lz_input_left(lz) < size)
        return false;
    if (high >= 2)
        match->length = high + 1;
    else if (high == 0)
        match->length = (load_u16be(at) >> 4) + 17U;
    else
        match->length = (load_u32be(at) >> 12 & 0xFFFF) + 273;
    match->distance = (load_u16be(at + size - 2) & 0xFFFU) + 1;
    lz->in += size;
    return true;
}

static enum unpack_result unpack(struct unpack *run)
{
    if (run->variant == LZ10)
        return lz_unpack_groups(run, 0, read_lz10_match);
    return lz_unpack_groups(run, 0, read_lz11_match);
}

const struct codec codec_nintendo_lz = {
    .name = "LZ",
    .trust = TRUST_IF_RECOGNISED,
    .inspect = inspect,
    .unpack = unpack,
    .pack = nintendo_lz_pack,
};
