/* Compressors: the product's, libraries', and simple ones for the schemes that it only reads. */
#pragma once

#include "codecs/codec.h"
#include "generators/blob.h"

/* `flags` is the first byte of EA's header, which chooses the scheme and the size fields. */
struct blob *pack_ea(const struct blob *data, unsigned flags);

struct blob *pack_yaz0(const struct blob *data);
struct blob *pack_nintendo_lz(const struct blob *data, unsigned type);
struct blob *pack_imd5(const struct blob *data);
struct blob *pack_nintendo_huffman(const struct blob *bytes, bool by_nibbles);

struct blob *pack_zstd(const struct blob *data);
struct blob *pack_gzip(const struct blob *data);
struct blob *pack_zlib(const struct blob *data);

/* Segments of LZO1X as in Retro's PAKs, made by liblzo2. */
struct blob *pack_lzo_segments(const struct blob *data);

/* Literals, runs and repeats of every length, at distances near and far. */
struct blob *mixed_data(size_t size, uint64_t seed);

struct blob *with_prefix(const struct blob *prefix, const struct blob *data);

/* Runs one of the product's packers, as for an original with this header and no content. */
struct blob *pack_like(const struct codec *codec, const struct blob *header, unsigned variant,
                       const struct blob *data);
