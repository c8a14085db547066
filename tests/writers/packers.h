/* Compressors: simple, but using every kind of command that their formats have. */
#pragma once

#include "writers/blob.h"

/* `flags` is the first byte of EA's header, which chooses the scheme and the size fields. */
struct blob *pack_ea(const struct blob *data, unsigned flags);

struct blob *pack_yaz0(const struct blob *data);
struct blob *pack_nintendo_lz(const struct blob *data, unsigned type);
struct blob *pack_nintendo_huffman(const struct blob *bytes, bool by_nibbles);

struct blob *pack_zstd(const struct blob *data);
struct blob *pack_gzip(const struct blob *data);
struct blob *pack_zlib(const struct blob *data);

/* Segments of LZO1X as in Retro's PAKs, made by liblzo2. */
struct blob *pack_lzo_segments(const struct blob *data);

struct blob *with_prefix(const struct blob *prefix, const struct blob *data);

struct match {
    int64_t distance;
    int64_t length; /* 0 if there is none */
};

struct matcher {
    const struct blob *data;
    size_t *last_seen;
    size_t indexed;
};

struct matcher matcher_for(const struct blob *data);
struct match find_match(struct matcher *matcher, size_t at, size_t farthest, size_t longest);
