/* Zstandard frames, bare or behind the size field of Kirby's .cmp files. */
#include <zstd.h>
#include <zstd_errors.h>

#include "codecs/codec.h"

enum {
    LONGEST_FRAME_HEADER = 18,
    SIZE_PREFIX = 4
};

static bool inspect(struct reader *in, struct packing *packing)
{
    static const char magic[] = "\x28\xB5\x2F\xFD";
    if (!reader_has_tag(in, 0, magic)) {
        if (!reader_has_tag(in, SIZE_PREFIX, magic))
            return false;
        packing->data_offset = SIZE_PREFIX;
    }
    size_t header_size = reader_available(in, packing->data_offset, LONGEST_FRAME_HEADER);
    reader_seek(in, packing->data_offset);
    uint64_t size = ZSTD_getFrameContentSize(read_span(in, header_size), header_size);
    packing->size = size == ZSTD_CONTENTSIZE_UNKNOWN ? 0 : size;
    packing->size_is_hint = true;
    return size != ZSTD_CONTENTSIZE_ERROR;
}

static bool another_frame_follows(const ZSTD_inBuffer *in)
{
    if (in->size - in->pos < 4)
        return false;
    uint32_t magic = load_u32le((const uint8_t *)in->src + in->pos);
    return magic == ZSTD_MAGICNUMBER ||
           (magic & ZSTD_MAGIC_SKIPPABLE_MASK) == ZSTD_MAGIC_SKIPPABLE_START;
}

static enum unpack_result unpack(struct unpack *run)
{
    ZSTD_DStream *stream = ZSTD_createDStream();
    if (!stream)
        return UNPACK_NO_MEMORY;
    ZSTD_inBuffer in = {.src = run->in, .size = run->in_size};
    ZSTD_outBuffer out = {.dst = run->out, .size = run->out_size};
    size_t status;
    do
        status = ZSTD_decompressStream(stream, &out, &in);
    while (status == 0 && another_frame_follows(&in));
    ZSTD_freeDStream(stream);
    run->consumed = in.pos;
    run->produced = out.pos;
    if (ZSTD_getErrorCode(status) == ZSTD_error_memory_allocation)
        return UNPACK_NO_MEMORY;
    if (ZSTD_isError(status))
        return unpack_bad(run, ZSTD_getErrorName(status));
    if (status == 0)
        return UNPACK_ENDED;
    return out.pos == out.size ? UNPACK_FULL : UNPACK_STARVED;
}

const struct codec codec_zstd = {
    .name = "zstd",
    .trust = TRUST_IF_RECOGNISED,
    .has_end_marker = true,
    .inspect = inspect,
    .unpack = unpack,
};
