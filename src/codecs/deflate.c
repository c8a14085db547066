/* gzip and zlib. zlib does the work because, unlike libdeflate, it can stop after a head. */
#include "codecs/deflate.h"

#define ZLIB_CONST
#include <zlib.h>

#include "base/limits.h"

enum {
    GZIP_WINDOW_BITS = MAX_WBITS + 16,
    SMALLEST_GZIP = 18,
    BEST_RATIO = 1032
};

static bool another_gzip_member_follows(const z_stream *stream)
{
    return stream->avail_in >= 2 && load_u16be(stream->next_in) == 0x1F8B;
}

static enum unpack_result inflate_run(struct unpack *run, int window_bits)
{
    z_stream stream = {
        .next_in = run->in,
        .avail_in = (uInt)min_u64(run->in_size, UINT32_MAX),
        .next_out = run->out,
        .avail_out = (uInt)run->out_size,
    };
    if (inflateInit2(&stream, window_bits) != Z_OK)
        return UNPACK_NO_MEMORY;
    int status = inflate(&stream, Z_FINISH);
    while (status == Z_STREAM_END && window_bits == GZIP_WINDOW_BITS &&
           another_gzip_member_follows(&stream)) {
        inflateReset(&stream);
        status = inflate(&stream, Z_FINISH);
    }
    run->consumed = (size_t)(stream.next_in - run->in);
    run->produced = run->out_size - stream.avail_out;
    run->cause = stream.msg ? stream.msg : "the stream needs a dictionary";
    inflateEnd(&stream);
    if (status == Z_STREAM_END)
        return UNPACK_ENDED;
    if (status == Z_BUF_ERROR)
        return stream.avail_out == 0 && stream.avail_in > 0 ? UNPACK_FULL : UNPACK_STARVED;
    return status == Z_MEM_ERROR ? UNPACK_NO_MEMORY : UNPACK_BAD;
}

enum unpack_result zlib_unpack(struct unpack *run)
{
    return inflate_run(run, MAX_WBITS);
}

static enum unpack_result gzip_unpack(struct unpack *run)
{
    return inflate_run(run, GZIP_WINDOW_BITS);
}

static bool gzip_inspect(struct reader *in, struct packing *packing)
{
    if (in->size < SMALLEST_GZIP || !reader_has_tag(in, 0, "\x1F\x8B\x08"))
        return false;
    /* The last field is the size, unless the file is cut short, padded or joined from several. */
    uint8_t last[4];
    struct error ignored = {0};
    if (source_read(in->source, in->size - sizeof last, last, sizeof last, &ignored) &&
        load_u32le(last) <= min_u64(in->size * BEST_RATIO, LIMIT_UNPACKED_BYTES))
        packing->size = load_u32le(last);
    packing->size_is_hint = true;
    return true;
}

/* Some SARC files are a size, in either byte order, and then a zlib stream. */
static bool sized_zlib_inspect(struct reader *in, struct packing *packing)
{
    reader_skip(in, 4);
    packing->data_offset = 4;
    packing->size_is_hint = true;
    return zlib_starts_at(read_span(in, 2)) && reader_ok(in);
}

const struct codec codec_gzip = {
    .name = "gzip",
    .trust = TRUST_IF_RECOGNISED,
    .has_end_marker = true,
    .inspect = gzip_inspect,
    .unpack = gzip_unpack,
};

const struct codec codec_sized_zlib = {
    .name = "zlib",
    .trust = TRUST_IF_RECOGNISED,
    .has_end_marker = true,
    .inspect = sized_zlib_inspect,
    .unpack = zlib_unpack,
};
