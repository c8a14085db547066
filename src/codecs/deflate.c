/*
 * gzip and zlib. zlib does the work because, unlike libdeflate, it can stop after a head.
 * The layout is in docs/layouts/compression.md.
 */
#include "codecs/codec.h"

#define ZLIB_CONST
#include <zlib.h>

#include "base/limits.h"
#include "codecs/packers/pack.h"

enum {
    GZIP_WINDOW_BITS = MAX_WBITS + 16,
    SMALLEST_GZIP = 18,
    FIXED_HEADER = 10,
    FLAGS_AT = 3,
    HAS_HEADER_CRC = 2,
    HAS_EXTRA = 4,
    HAS_NAME = 8,
    HAS_COMMENT = 16,
    BEST_RATIO = 1032
};

/* Tapes and some tools pad each member with zeros. */
static bool find_next_gzip_member(struct unpack *run)
{
    size_t at = run->consumed;
    while (at < run->in_size && run->in[at] == 0)
        at++;
    if (run->in_size - at < 2 || load_u16be(run->in + at) != 0x1F8B)
        return false;
    run->has_skipped |= run->in_size - at > FLAGS_AT &&
                        run->in[at + FLAGS_AT] & (HAS_EXTRA | HAS_NAME | HAS_COMMENT);
    run->consumed = at;
    return true;
}

static int inflate_step(z_stream *stream, struct unpack *run)
{
    stream->next_in = run->in + run->consumed;
    stream->avail_in = (uInt)min_u64(run->in_size - run->consumed, UNPACK_STEP);
    stream->next_out = run->out + run->produced;
    stream->avail_out = (uInt)min_u64(run->out_size - run->produced, UNPACK_STEP);
    int status = inflate(stream, Z_NO_FLUSH);
    run->consumed = (size_t)(stream->next_in - run->in);
    run->produced = (size_t)(stream->next_out - run->out);
    return status;
}

static enum unpack_result inflate_all(z_stream *stream, struct unpack *run, bool is_gzip)
{
    int status = Z_OK;
    while (status == Z_OK) {
        if (unpack_is_interrupted(run, run->consumed + run->produced))
            return UNPACK_INTERRUPTED;
        status = unpack_make_room(run) ? inflate_step(stream, run) : Z_MEM_ERROR;
        if (status == Z_STREAM_END && is_gzip && find_next_gzip_member(run))
            status = inflateReset(stream);
    }
    if (status == Z_STREAM_END)
        return UNPACK_ENDED;
    if (status == Z_BUF_ERROR)
        return run->consumed < run->in_size ? UNPACK_FULL : UNPACK_STARVED;
    if (status == Z_MEM_ERROR)
        return UNPACK_NO_MEMORY;
    return unpack_bad(run, stream->msg ? stream->msg : "the stream needs a dictionary");
}

static enum unpack_result inflate_run(struct unpack *run, int window_bits)
{
    z_stream stream = {0};
    if (inflateInit2(&stream, window_bits) != Z_OK)
        return UNPACK_NO_MEMORY;
    enum unpack_result result = inflate_all(&stream, run, window_bits == GZIP_WINDOW_BITS);
    inflateEnd(&stream);
    return result;
}

enum unpack_result zlib_unpack(struct unpack *run)
{
    return inflate_run(run, MAX_WBITS);
}

static enum unpack_result gzip_unpack(struct unpack *run)
{
    return inflate_run(run, GZIP_WINDOW_BITS);
}

static uint64_t find_gzip_header_end(struct reader *in)
{
    reader_seek(in, FLAGS_AT);
    unsigned flags = read_u8(in);
    reader_seek(in, FIXED_HEADER);
    reader_skip(in, flags & HAS_EXTRA ? read_u16(in) : 0);
    for (unsigned text = HAS_NAME; text <= HAS_COMMENT; text *= 2)
        while (flags & text && in->position < LONGEST_PACKED_HEADER && read_u8(in) != 0)
            continue;
    return in->position + (flags & HAS_HEADER_CRC ? 2 : 0);
}

static bool gzip_inspect(struct reader *in, struct packing *packing)
{
    if (in->size < SMALLEST_GZIP || !reader_has_tag(in, 0, "\x1F\x8B\x08"))
        return false;
    packing->spare_size = find_gzip_header_end(in);
    /* The last field is the size, unless the file is cut short, padded or joined from several. */
    uint8_t last[4];
    struct error ignored = {0};
    if (source_read(in->source, in->size - sizeof last, last, sizeof last, &ignored) &&
        load_u32le(last) <= min_u64(in->size * BEST_RATIO, LIMIT_UNPACKED_BYTES))
        packing->size = load_u32le(last);
    packing->size_is_guess = true;
    return true;
}

/* Some SARC files are a size, in either byte order, and then a zlib stream. */
static bool sized_zlib_inspect(struct reader *in, struct packing *packing)
{
    reader_skip(in, 4); /* the size, which the stream itself decides */
    packing->data_offset = 4;
    packing->size_is_guess = true;
    return zlib_starts_at(read_span(in, 2)) && reader_ok(in);
}

const struct codec codec_gzip = {
    .name = "gzip",
    .trust = TRUST_IF_RECOGNISED,
    .has_end_marker = true,
    .inspect = gzip_inspect,
    .unpack = gzip_unpack,
    .pack = gzip_pack,
};

const struct codec codec_sized_zlib = {
    .name = "zlib",
    .trust = TRUST_IF_RECOGNISED,
    .has_end_marker = true,
    .inspect = sized_zlib_inspect,
    .unpack = zlib_unpack,
    .pack = sized_zlib_pack,
};
