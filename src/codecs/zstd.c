/*
 * Zstandard frames, bare or behind the size field of Kirby's .cmp files.
 * The layout is in docs/layouts/compression.md.
 */
#include "codecs/codec.h"

#include <zstd.h>
#include <zstd_errors.h>

#include "base/limits.h"
#include "codecs/packers/pack.h"

enum {
    LONGEST_FRAME_HEADER = 18,
    SIZE_PREFIX = 4,
    PZSTD_HEADER = 12, /* a skippable frame that holds the size of the next one */
    MOST_SKIPPED_FRAMES = 64,
    LARGEST_WALKED = 8 << 20,
    FLAGS_AT = 4,
    HAS_CHECKSUM = 4,
    RUN_BLOCK = 1,
    WINDOW_AT = 5,
    IS_SINGLE_SEGMENT = 0x20,
    WINDOW_LOG_BIAS = 10,
    SMALLEST_WINDOW_LOG = 18,
    LARGEST_WINDOW_LOG = 29 /* it holds the largest stream that is allowed */
};

static bool is_skippable(uint32_t magic)
{
    return (magic & ZSTD_MAGIC_SKIPPABLE_MASK) == ZSTD_MAGIC_SKIPPABLE_START;
}

/* Leaves the reader after the magic of the first frame that has content. */
static bool find_first_frame(struct reader *in, uint64_t start)
{
    reader_seek(in, start);
    uint32_t magic = read_u32(in);
    for (int i = 0; i < MOST_SKIPPED_FRAMES && is_skippable(magic); i++) {
        reader_skip(in, read_u32(in)); /* the skippable frame's content */
        magic = read_u32(in);
    }
    return reader_ok(in) && magic == ZSTD_MAGICNUMBER;
}

/* Steps over the blocks without unpacking them. In a large file even that costs too much. */
static bool is_only_frame(struct reader *in, uint64_t start)
{
    static const uint8_t dictionary_fields[] = {0, 1, 2, 4};
    static const uint8_t size_fields[] = {0, 2, 4, 8};
    if (in->size > LARGEST_WALKED)
        return false;
    reader_seek(in, start + FLAGS_AT);
    unsigned flags = read_u8(in);
    /* One more byte is the window, or in a single segment the shortest size field. */
    bool has_one_more = !(flags & IS_SINGLE_SEGMENT) || flags >> 6 == 0;
    reader_skip(in,
                dictionary_fields[flags & 3] + size_fields[flags >> 6] + (unsigned)has_one_more);
    for (bool is_last = false; !is_last && reader_ok(in);) {
        uint64_t header = read_uint(in, 3);
        is_last = header & 1;
        reader_skip(in, (header >> 1 & 3) == RUN_BLOCK ? 1 : header >> 3);
    }
    reader_skip(in, flags & HAS_CHECKSUM ? 4 : 0); /* the frame's checksum */
    return reader_ok(in) && in->position == in->size;
}

static bool starts_as_pzstd(struct reader *in)
{
    if (!reader_matches(in, 0, "\x50\x2A\x4D\x18\4\0\0\0", PZSTD_HEADER - 4))
        return false;
    uint64_t end = PZSTD_HEADER + (uint64_t)read_u32(in);
    return end == in->size || reader_has_tag(in, end, "\x50\x2A\x4D\x18");
}

/* The variant is the size of the prefix. */
static bool inspect(struct reader *in, struct packing *packing)
{
    if (!find_first_frame(in, 0)) {
        reader_restart(in);
        packing->variant = SIZE_PREFIX;
        if (!find_first_frame(in, SIZE_PREFIX))
            return false;
    }
    packing->data_offset = in->position - 4;
    packing->spare_offset = packing->variant;
    bool is_pzstd = packing->data_offset == PZSTD_HEADER && starts_as_pzstd(in);
    packing->spare_size = is_pzstd ? 0 : packing->data_offset - packing->variant;
    size_t header_size = reader_available(in, packing->data_offset, LONGEST_FRAME_HEADER);
    reader_seek(in, packing->data_offset);
    uint64_t size = ZSTD_getFrameContentSize(read_span(in, header_size), header_size);
    packing->size = size == ZSTD_CONTENTSIZE_UNKNOWN ? 0 : size;
    /* A size that may be over a limit stays a guess, so that the probes still get their say. */
    packing->size_is_guess = packing->size == 0 || packing->size > LIMIT_RATIO_FLOOR ||
                             !is_only_frame(in, packing->data_offset);
    return size != ZSTD_CONTENTSIZE_ERROR;
}

static uint32_t next_magic(const struct unpack *run)
{
    return run->in_size - run->consumed >= 4 ? load_u32le(run->in + run->consumed) : 0;
}

/*
 * A piped `zstd --long=31` asks for a window of 2 GiB, whatever it holds. No copy can reach back
 * further than the output is long, so the library is shown a header that asks for no more.
 */
static size_t begin_frame(ZSTD_DStream *stream, struct unpack *run)
{
    uint8_t header[WINDOW_AT + 1];
    if (next_magic(run) != ZSTD_MAGICNUMBER || run->in_size - run->consumed < sizeof header ||
        run->in[run->consumed + FLAGS_AT] & IS_SINGLE_SEGMENT)
        return 0;
    unsigned log = SMALLEST_WINDOW_LOG;
    while (log < LARGEST_WINDOW_LOG && (size_t)1 << log < max_u64(run->out_size, run->most_room))
        log++;
    memcpy(header, run->in + run->consumed, sizeof header);
    header[WINDOW_AT] = (uint8_t)min_u64(header[WINDOW_AT], (log - WINDOW_LOG_BIAS) << 3);
    ZSTD_inBuffer in = {.src = header, .size = sizeof header};
    size_t status = ZSTD_decompressStream(stream, &(ZSTD_outBuffer){0}, &in);
    run->consumed += in.pos;
    return status;
}

static enum unpack_result unpack_frame(ZSTD_DStream *stream, struct unpack *run)
{
    size_t status = begin_frame(stream, run);
    while (!ZSTD_isError(status)) {
        size_t progress = run->consumed + run->produced;
        if (unpack_is_interrupted(run, progress))
            return UNPACK_INTERRUPTED;
        if (!unpack_make_room(run))
            return UNPACK_NO_MEMORY;
        ZSTD_inBuffer in = {.src = run->in,
                            .size = min_u64(run->in_size, run->consumed + UNPACK_STEP),
                            .pos = run->consumed};
        ZSTD_outBuffer out = {.dst = run->out,
                              .size = min_u64(run->out_size, run->produced + UNPACK_STEP),
                              .pos = run->produced};
        status = ZSTD_decompressStream(stream, &out, &in);
        run->consumed = in.pos;
        run->produced = out.pos;
        if (status == 0)
            return UNPACK_ENDED;
        if (!ZSTD_isError(status) && in.pos + out.pos == progress)
            return run->produced == run->out_size ? UNPACK_FULL : UNPACK_STARVED;
    }
    if (ZSTD_getErrorCode(status) == ZSTD_error_memory_allocation)
        return UNPACK_NO_MEMORY;
    return unpack_bad(run, ZSTD_getErrorName(status));
}

enum unpack_result zstd_unpack(struct unpack *run)
{
    ZSTD_DStream *stream = ZSTD_createDStream();
    if (!stream)
        return UNPACK_NO_MEMORY;
    ZSTD_DCtx_setParameter(stream, ZSTD_d_windowLogMax, LARGEST_WINDOW_LOG);
    enum unpack_result result = unpack_frame(stream, run);
    size_t content_end = run->consumed;
    while (result == UNPACK_ENDED &&
           (next_magic(run) == ZSTD_MAGICNUMBER || is_skippable(next_magic(run)))) {
        bool has_content = next_magic(run) == ZSTD_MAGICNUMBER;
        size_t start = run->consumed;
        result = unpack_frame(stream, run);
        bool is_pzstd = start - content_end == PZSTD_HEADER &&
                        load_u32le(run->in + start - 4) == run->consumed - start;
        run->has_skipped |= has_content && start > content_end && !is_pzstd;
        content_end = has_content ? run->consumed : content_end;
    }
    /* Skippable frames at the end are no part of the stream, so a rebuild keeps them. */
    if (result == UNPACK_ENDED)
        run->consumed = content_end;
    ZSTD_freeDStream(stream);
    return result;
}

const struct codec codec_zstd = {
    .name = "zstd",
    .trust = TRUST_IF_RECOGNISED,
    .has_end_marker = true,
    .inspect = inspect,
    .unpack = zstd_unpack,
    .pack = zstd_pack,
};
