/* RefPack, EA's LZ codec, also known as QFS. The layout is in docs/layouts/compression.md. */
#include "codecs/ea_header.h"
#include "codecs/lz.h"
#include "codecs/packers/pack.h"

static bool inspect(struct reader *in, struct packing *packing)
{
    return ea_header_inspect(in, packing) && packing->variant == 0x10;
}

static inline bool read_command(struct lz *lz, size_t *literals, struct lz_match *match)
{
    const uint8_t *at = lz->in;
    size_t left = lz_input_left(lz);
    size_t first = at[0];
    *literals = first & 3;
    if (first < 0x80) {
        if (left < 2)
            return false;
        *match = (struct lz_match){((first & 0x60) << 3) + at[1] + 1, (first >> 2 & 7) + 3};
        lz->in += 2;
    } else if (first < 0xC0) {
        if (left < 3)
            return false;
        *literals = at[1] >> 6;
        *match = (struct lz_match){(load_u16be(at + 1) & 0x3FFFU) + 1, (first & 0x3F) + 4};
        lz->in += 3;
    } else if (first < 0xE0) {
        if (left < 4)
            return false;
        *match = (struct lz_match){((first & 0x10) << 12) + load_u16be(at + 1) + 1,
                                   ((first & 0x0C) << 6) + at[3] + 5};
        lz->in += 4;
    } else {
        if (first < 0xFC)
            *literals = ((first & 0x1F) + 1) * 4;
        *match = (struct lz_match){0, 0};
        lz->in += 1;
    }
    return true;
}

static enum unpack_result unpack(struct unpack *run)
{
    struct lz lz = lz_begin(run);
    enum unpack_result stop = UNPACK_STARVED;
    while (lz_input_left(&lz) > 0) {
        if (lz_is_interrupted(run, &lz))
            return lz_end(run, &lz, UNPACK_INTERRUPTED);
        bool is_last = *lz.in >= 0xFC;
        size_t literals;
        struct lz_match match;
        if (!read_command(&lz, &literals, &match) || !lz_copy_literals(&lz, literals, &stop))
            break;
        if (is_last)
            return lz_end(run, &lz, UNPACK_ENDED);
        if (match.length > 0 && !lz_copy_match(&lz, match.distance, match.length, &stop))
            break;
    }
    return lz_end(run, &lz, stop);
}

const struct codec codec_refpack = {
    .name = "RefPack",
    .trust = TRUST_IF_IT_UNPACKS,
    .has_end_marker = true,
    .inspect = inspect,
    .unpack = unpack,
    .pack = refpack_pack,
};
