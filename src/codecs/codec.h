/* What a compression scheme provides: one function for its header, one for its data. */
#pragma once

#include "base/reader.h"

/* What the header of a packed stream says. */
struct packing {
    const struct codec *codec;
    const char *name; /* the codec's, unless the header tells more */
    uint64_t data_offset;
    uint64_t size;     /* unpacked */
    bool size_is_hint; /* the stream itself decides; 0 is no hint at all */
    unsigned variant;
    uint64_t fair_share; /* a lower limit on the size, for members that are repeated */
};

enum unpack_result {
    UNPACK_ENDED,   /* the stream's end marker was reached */
    UNPACK_FULL,    /* the output is full */
    UNPACK_STARVED, /* the input ran out */
    UNPACK_BAD,
    UNPACK_NO_MEMORY,
};

/* One run of a codec. The output may be shorter than the stream, when only its head is wanted. */
struct unpack {
    const uint8_t *in;
    size_t in_size;
    uint8_t *out;
    size_t out_size;
    unsigned variant;
    size_t consumed;
    size_t produced;
    const char *cause; /* of UNPACK_BAD */
};

enum codec_trust {
    TRUST_ALWAYS,        /* a long signature: failing to unpack is damage */
    TRUST_IF_IT_UNPACKS, /* a short signature, which also occurs by chance */
    TRUST_IF_RECOGNISED, /* worth unpacking only around a known format */
};

struct codec {
    const char *name;
    enum codec_trust trust;
    bool has_end_marker;
    /* Reads the header at offset 0; false if it is not this codec's. */
    bool (*inspect)(struct reader *in, struct packing *packing);
    enum unpack_result (*unpack)(struct unpack *run);
};

static inline enum unpack_result unpack_bad(struct unpack *run, const char *cause)
{
    run->cause = cause;
    return UNPACK_BAD;
}

extern const struct codec codec_ea_btree;
extern const struct codec codec_ea_huffman;
extern const struct codec codec_gzip;
extern const struct codec codec_imd5;
extern const struct codec codec_nintendo_huffman;
extern const struct codec codec_nintendo_lz;
extern const struct codec codec_refpack;
extern const struct codec codec_retro;
extern const struct codec codec_retro_blocks;
extern const struct codec codec_sized_zlib;
extern const struct codec codec_yaz0;
extern const struct codec codec_zstd;
