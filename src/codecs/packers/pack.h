/* What a packer is given. It writes a stream in the manner of an original, prefix included. */
#pragma once

#include "codecs/codec.h"

enum {
    PACK_EFFORTS = 3
};

struct pack {
    const uint8_t *in;
    size_t in_size;
    unsigned effort; /* below PACK_EFFORTS; more is slower and packs tighter */

    struct {
        const struct packing *packing;
        const uint8_t *head; /* its first bytes, at least up to the data */
        size_t head_size;
        uint64_t stored_size; /* without the tail */
        uint64_t tail_size;
        uint64_t size;
    } original;

    struct buffer out; /* the caller checks that it has not failed, and frees it */
    struct error *error;
};

bool gzip_pack(struct pack *pack);
bool imd5_pack(struct pack *pack);
bool nintendo_lz_pack(struct pack *pack);
bool refpack_pack(struct pack *pack);
bool sized_zlib_pack(struct pack *pack);
bool yaz0_pack(struct pack *pack);
bool zstd_pack(struct pack *pack);

/*
 * Tools differ on what a header's size counts: the content, the data, the stream or the file. This
 * finds which one `field` counted in the original, and sets it to that size of the finished
 * `pack->out`. False if it matches none.
 */
bool pack_follow_size(const struct pack *pack, uint64_t *field);

/* Applies pack_follow_size() to the first four bytes. Fails if they were no size. */
bool pack_update_size_prefix(struct pack *pack);

/* For a header whose size field has three bytes. */
static inline bool pack_check_short_size(const struct pack *pack)
{
    return pack->in_size < 1 << 24 ||
           fail_limit(pack->error, NO_OFFSET,
                      "its content would have %zu bytes, and its header holds less than 16 MiB",
                      pack->in_size);
}
