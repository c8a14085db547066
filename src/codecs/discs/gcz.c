/*
 * GCZ, Dolphin's older format: a disc in blocks, each plain or a zlib stream, with a checksum.
 * The layout is in docs/layouts/images.md.
 */
#include <libdeflate.h>
#include <stdlib.h>

#include "codecs/blocks.h"
#include "codecs/codec.h"
#include "codecs/discs/disc.h"
#include "codecs/stream.h"

#define IS_PLAIN ((uint64_t)1 << 63)

enum {
    DATA_SIZE_AT = 8, /* after the magic and the kind of disc */
    OFFSETS_AT = 0x20,
    OFFSET_SIZE = 8,
    CHECKSUM_SIZE = 4
};

struct gcz {
    struct block_source blocks;
    uint64_t data_size;
    uint32_t block_size;
    uint32_t block_count;
};

struct stored_block {
    uint64_t offset;
    uint64_t size;
    bool is_plain;
    uint32_t checksum;
};

static struct block locate(const struct block_source *blocks, uint64_t offset)
{
    uint32_t block_size = ((const struct gcz *)blocks)->block_size;
    uint64_t start = offset - offset % block_size;
    return (struct block){start, min_u64(block_size, blocks->source.size - start)};
}

static bool find_block(const struct gcz *gcz, uint64_t number, struct stored_block *stored,
                       struct error *error)
{
    uint64_t checksums_at = OFFSETS_AT + (uint64_t)gcz->block_count * OFFSET_SIZE;
    uint64_t data_at = checksums_at + (uint64_t)gcz->block_count * CHECKSUM_SIZE;
    struct reader in;
    reader_init(&in, gcz->blocks.stored, error);
    reader_seek(&in, OFFSETS_AT + number * OFFSET_SIZE);
    uint64_t field = read_uint(&in, OFFSET_SIZE);
    uint64_t start = field & ~IS_PLAIN;
    uint64_t end =
        number + 1 < gcz->block_count ? read_uint(&in, OFFSET_SIZE) & ~IS_PLAIN : gcz->data_size;
    reader_seek(&in, checksums_at + number * CHECKSUM_SIZE);
    *stored = (struct stored_block){.offset = data_at + start,
                                    .size = end - start,
                                    .is_plain = field & IS_PLAIN,
                                    .checksum = read_u32(&in)};
    if (!reader_check(&in, "the table of blocks"))
        return false;
    if (end < start || stored->size > 2 * (uint64_t)gcz->block_size + KIB)
        return fail_damaged(error, OFFSETS_AT + number * OFFSET_SIZE,
                            "block %ju has an impossible size", (uintmax_t)number);
    return true;
}

/* The last block is whole even where the disc ends inside it. */
static bool unpack(struct block_source *blocks, struct block block, uint8_t *out,
                   struct error *error)
{
    const struct gcz *gcz = (struct gcz *)blocks;
    uint64_t number = block.start / gcz->block_size;
    struct stored_block stored;
    if (!find_block(gcz, number, &stored, error))
        return false;
    uint8_t *bytes = source_load(blocks->stored, stored.offset, stored.size, error);
    if (!bytes)
        return false;
    struct unpack run = {.in = bytes, .in_size = stored.size, .out = out, .out_size = block.size};
    bool ok = libdeflate_adler32(1, bytes, stored.size) == stored.checksum ||
              fail_damaged(error, stored.offset, "block %ju fails its checksum", (uintmax_t)number);
    ok = ok &&
         stream_fill(stored.is_plain ? unpack_stored : zlib_unpack, &run, stored.offset, error);
    free(bytes);
    return ok;
}

static bool probe(struct reader *in)
{
    return reader_has_tag(in, 0, "\x01\xC0\x0B\xB1");
}

static struct source *open_disc(struct reader *in, struct cache *cache)
{
    static const struct block_kind kind = {.name = "GCZ", .locate = locate, .unpack = unpack};
    reader_seek(in, DATA_SIZE_AT);
    uint64_t data_size = read_uint(in, 8);
    uint64_t disc_size = read_uint(in, 8);
    uint32_t block_size = read_u32(in);
    uint32_t block_count = read_u32(in);
    if (!reader_check(in, "the header") || !disc_check_sizes(disc_size, block_size, in->error))
        return NULL;
    struct gcz *gcz = allocate(1, sizeof *gcz, in->error);
    if (!gcz)
        return NULL;
    *gcz =
        (struct gcz){.data_size = data_size, .block_size = block_size, .block_count = block_count};
    disc_size = min_u64(disc_size, (uint64_t)block_size * block_count);
    block_source_init(&gcz->blocks, &kind, in->source, disc_size, cache);
    uint64_t data_at = OFFSETS_AT + (uint64_t)block_count * (OFFSET_SIZE + CHECKSUM_SIZE);
    if (!reader_has(in, data_at, data_size))
        fail_damaged(in->error, in->size, "the file is cut short");
    return &gcz->blocks.source;
}

const struct disc_layer disc_gcz = {
    .name = "GCZ",
    .probe = probe,
    .open = open_disc,
};
