/*
 * Compressed members of Retro Studios' PAKs: zlib or segmented LZO, bare or in CMPD blocks.
 * The layout is in docs/layouts/compression.md.
 */
#include "codecs/codec.h"

enum {
    BLOCK_HEADER = 8,
    MOST_BLOCKS = 65536
};

static bool is_zlib(const struct unpack *run)
{
    return run->in_size >= 2 && zlib_starts_at(run->in);
}

/* Runs `unpack` on the next `stored` bytes of `run`, for at most `size` bytes of output. */
static enum unpack_result unpack_part(struct unpack *run, size_t stored, size_t size,
                                      enum unpack_result (*unpack)(struct unpack *))
{
    struct unpack part = {
        .in = run->in + run->consumed,
        .in_size = min_u64(stored, run->in_size - run->consumed),
        .out = run->out + run->produced,
        .out_size = min_u64(size, run->out_size - run->produced),
    };
    enum unpack_result result = unpack(&part);
    bool is_sound = result == UNPACK_ENDED || result == UNPACK_FULL;
    run->consumed += is_sound ? part.in_size : part.consumed;
    run->produced += part.produced;
    run->cause = part.cause;
    if (unpack_is_interrupted(run, run->consumed + run->produced))
        return UNPACK_INTERRUPTED;
    return is_sound && part.in_size < stored && result == UNPACK_ENDED ? UNPACK_STARVED : result;
}

static enum unpack_result unpack_segment(struct unpack *run)
{
    return is_zlib(run) ? zlib_unpack(run) : lzo_unpack(run);
}

static enum unpack_result unpack_body(struct unpack *run)
{
    if (is_zlib(run))
        return zlib_unpack(run);
    while (run->produced < run->out_size) {
        if (run->in_size - run->consumed < 2)
            return UNPACK_STARVED;
        int length = sign_extend(load_u16be(run->in + run->consumed), 16);
        if (length == 0)
            return unpack_bad(run, "a segment has length 0");
        run->consumed += 2;
        enum unpack_result result =
            length < 0 ? unpack_part(run, (size_t)-length, SIZE_MAX, unpack_stored)
                       : unpack_part(run, (size_t)length, SIZE_MAX, unpack_segment);
        if (result != UNPACK_ENDED)
            return result;
    }
    return UNPACK_FULL;
}

static bool inspect_body(struct reader *in, struct packing *packing)
{
    in->big_endian = true;
    packing->size = read_u32(in);
    packing->data_offset = in->position;
    packing->name = zlib_starts_at(read_span(in, 2)) ? "zlib" : "LZO";
    return reader_ok(in);
}

static bool inspect_blocks(struct reader *in, struct packing *packing)
{
    if (!reader_has_tag(in, 0, "CMPD"))
        return false;
    in->big_endian = true;
    packing->variant = read_u32(in);
    packing->data_offset = in->position;
    if (packing->variant > MOST_BLOCKS)
        return false;
    for (unsigned i = 0; i < packing->variant && reader_ok(in); i++) {
        reader_skip(in, 4); /* flags, and the stored size */
        packing->size += read_u32(in);
    }
    return reader_ok(in);
}

static enum unpack_result unpack_blocks(struct unpack *run)
{
    size_t block_count = run->variant;
    if (run->in_size / BLOCK_HEADER < block_count)
        return UNPACK_STARVED;
    run->consumed = block_count * BLOCK_HEADER;
    for (size_t i = 0; i < block_count && run->produced < run->out_size; i++) {
        size_t stored = load_u32be(run->in + i * BLOCK_HEADER) & 0xFFFFFF;
        size_t size = load_u32be(run->in + i * BLOCK_HEADER + 4);
        size_t end = min_u64((uint64_t)run->produced + size, run->out_size);
        enum unpack_result result =
            unpack_part(run, stored, size, stored == size ? unpack_stored : unpack_body);
        if (result != UNPACK_ENDED && result != UNPACK_FULL)
            return result;
        if (run->produced != end)
            return unpack_bad(run, "a block is shorter than its header says");
    }
    return UNPACK_FULL;
}

const struct codec codec_retro = {
    .name = "Retro compression",
    .trust = TRUST_ALWAYS,
    .inspect = inspect_body,
    .unpack = unpack_body,
    .may_be_left_off = true,
};

const struct codec codec_retro_blocks = {
    .name = "CMPD",
    .trust = TRUST_ALWAYS,
    .inspect = inspect_blocks,
    .unpack = unpack_blocks,
    .may_be_left_off = true,
};
