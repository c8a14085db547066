/* A compression scheme: a function for its header, one for its data, maybe a packer. */
#pragma once

#include "base/interrupt.h"
#include "base/reader.h"

enum {
    UNPACK_STEP = 1 << 20,          /* bytes between two looks for an interrupt */
    LONGEST_PACKED_HEADER = 1 << 17 /* of a stream that is packed again */
};

/* What the header of a packed stream says. */
struct packing {
    const struct codec *codec;
    const char *name; /* the codec's, unless the header tells more */
    uint64_t data_offset;
    uint64_t size;      /* unpacked */
    bool size_is_guess; /* only unpacking tells the true size; a `size` of 0 means unknown */
    unsigned variant;
    uint64_t spare_offset; /* header bytes that say nothing about the data, such as a file name */
    uint64_t spare_size;
    uint64_t fair_share; /* a lower limit on the size, for members that are repeated */
};

enum unpack_result {
    UNPACK_ENDED,   /* the stream's end marker was reached */
    UNPACK_FULL,    /* the output is full */
    UNPACK_STARVED, /* the input ran out */
    UNPACK_BAD,
    UNPACK_NO_MEMORY,
    UNPACK_INTERRUPTED,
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
    bool has_skipped;  /* it has passed over bytes between the parts of the stream */
    const char *cause; /* of UNPACK_BAD */
    size_t most_room;  /* if above `out_size`, unpack_make_room() may reallocate `out` */
    size_t last_look;  /* the progress at the last look for an interrupt */
};

enum codec_trust {
    TRUST_ALWAYS,        /* a long signature: failing to unpack is damage */
    TRUST_IF_IT_UNPACKS, /* a short signature, which also occurs by chance */
    TRUST_IF_RECOGNISED, /* worth unpacking only around a known format */
};

struct pack;

struct codec {
    const char *name;
    enum codec_trust trust;
    bool has_end_marker;
    /* Reads the header at offset 0; false if it is not this codec's. */
    bool (*inspect)(struct reader *in, struct packing *packing);
    enum unpack_result (*unpack)(struct unpack *run);
    bool (*pack)(struct pack *pack); /* optional; see codecs/packers/pack.h */
    bool may_be_left_off;            /* its archive can mark the member as plain instead */
};

static inline enum unpack_result unpack_bad(struct unpack *run, const char *cause)
{
    run->cause = cause;
    return UNPACK_BAD;
}

/* Cheap enough for an inner loop. `progress` is any count of bytes that grows with the work. */
static inline bool unpack_is_interrupted(struct unpack *run, size_t progress)
{
    if (progress - run->last_look < UNPACK_STEP)
        return false;
    run->last_look = progress;
    return interrupt_is_pending();
}

/* For streams of unknown size: grows an output that is full, if it may. False without memory. */
bool unpack_make_room(struct unpack *run);

/* For data that is not packed at all. It ends with its input. */
enum unpack_result unpack_stored(struct unpack *run);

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

/* LZO1X. It is written here because liblzo2 is under the GPL. */
enum unpack_result lzo_unpack(struct unpack *run);

/* Zstandard frames, for formats that embed them. */
enum unpack_result zstd_unpack(struct unpack *run);

/* zlib streams, for codecs that embed them. */
static inline bool zlib_starts_at(const uint8_t bytes[static 2])
{
    return bytes[0] == 0x78 && load_u16be(bytes) % 31 == 0;
}

enum unpack_result zlib_unpack(struct unpack *run);
