/*
 * RVZ, Dolphin's present format: regions of the disc in chunks, with the filler as seeds.
 * The layout is in docs/layouts/images.md.
 */
#include <stdlib.h>

#include "base/stats.h"
#include "codecs/blocks.h"
#include "codecs/codec.h"
#include "codecs/discs/disc.h"
#include "codecs/stream.h"

#define TOP_BIT 0x80000000U

enum {
    DISC_SIZE_AT = 0x24,
    DISC_TYPE_AT = 0x48,
    METHOD_AT = 0x4C,
    DISC_HEAD_SIZE = 0x80,
    REGIONS_AT = 0xFC,
    CHUNKS_AT = 0x10C,
    REGION_SIZE = 24,
    CHUNK_ENTRY_SIZE = 12,
    ALIGNMENT = 0x8000,
    MOST_REGIONS = 256,
    MOST_CHUNKS = LIMIT_DISC_BYTES / ALIGNMENT,
    WII = 2,
    NO_METHOD = 0,
    ZSTD = 5
};

struct packed_table {
    uint32_t count;
    uint8_t *rows;
};

struct rvz {
    struct block_source blocks;
    bool uses_zstd;
    uint32_t chunk_size;
    uint8_t disc_head[DISC_HEAD_SIZE];
    struct packed_table regions;
    struct packed_table chunks;
};

struct rvz_region {
    uint64_t start;
    uint64_t end;
    uint32_t first_chunk;
};

static uint64_t load_u64be(const uint8_t *at)
{
    return (uint64_t)load_u32be(at) << 32 | load_u32be(at + 4);
}

static struct rvz_region region_at(const struct rvz *rvz, size_t number)
{
    const uint8_t *row = rvz->regions.rows + number * REGION_SIZE;
    uint64_t start = load_u64be(row);
    return (struct rvz_region){.start = start - start % ALIGNMENT,
                               .end = start + load_u64be(row + 8),
                               .first_chunk = load_u32be(row + 16)};
}

/* check_regions() has seen to it that they follow each other up to the disc's end. */
static struct rvz_region region_holding(const struct rvz *rvz, uint64_t offset)
{
    size_t number = 0;
    while (region_at(rvz, number).end <= offset)
        number++;
    return region_at(rvz, number);
}

static struct block locate(const struct block_source *blocks, uint64_t offset)
{
    const struct rvz *rvz = (const struct rvz *)blocks;
    struct rvz_region region = region_holding(rvz, offset);
    uint64_t start = offset - (offset - region.start) % rvz->chunk_size;
    return (struct block){start, min_u64(rvz->chunk_size, region.end - start)};
}

struct stored_part {
    uint64_t offset;
    uint32_t size;
    bool is_packed;
};

static bool unpack_part(const struct rvz *rvz, struct stored_part part, uint8_t *out, size_t size,
                        struct error *error)
{
    if (part.size > 2 * size + KIB)
        return fail_damaged(error, part.offset, "%u bytes are too many to hold %zu", part.size,
                            size);
    uint8_t *bytes = source_load(rvz->blocks.stored, part.offset, part.size, error);
    struct unpack run = {.in = bytes, .in_size = part.size, .out_size = size};
    run.out = out;
    bool ok = bytes && stream_fill(part.is_packed && rvz->uses_zstd ? zstd_unpack : unpack_stored,
                                   &run, part.offset, error);
    free(bytes);
    return ok;
}

/* False if the runs end before the block is full, or overfill it. */
static bool expand_runs(const uint8_t *runs, size_t runs_size, struct block block, uint8_t *out)
{
    size_t at = 0;
    for (size_t done = 0; done < block.size;) {
        if (runs_size - at < 4)
            return false;
        bool is_filler = load_u32be(runs + at) & TOP_BIT;
        size_t length = load_u32be(runs + at) & ~TOP_BIT;
        size_t stored = is_filler ? RVZ_SEED_BYTES : length;
        at += 4;
        if (stored > runs_size - at || length > block.size - done || interrupt_is_pending())
            return false;
        if (is_filler) {
            rvz_make_filler(runs + at, block.start + done, out + done, length);
            stats_add(COUNTER_BYTES_UNPACKED, length);
        } else {
            memcpy(out + done, runs + at, length);
        }
        at += stored;
        done += length;
    }
    return true;
}

static bool unpack_runs(const struct rvz *rvz, struct stored_part part, size_t runs_size,
                        struct block block, uint8_t *out, struct error *error)
{
    if (runs_size > 2 * block.size + KIB)
        return fail_damaged(error, part.offset, "a chunk's runs have an impossible size");
    uint8_t *runs = calloc(runs_size, 1);
    if (!runs)
        return fail_memory(error);
    bool ok = unpack_part(rvz, part, runs, runs_size, error);
    if (ok && !expand_runs(runs, runs_size, block, out))
        ok = interrupt_check(error) &&
             fail_damaged(error, part.offset, "a chunk's runs do not add up to its size");
    free(runs);
    return ok;
}

static bool unpack(struct block_source *blocks, struct block block, uint8_t *out,
                   struct error *error)
{
    const struct rvz *rvz = (struct rvz *)blocks;
    struct rvz_region region = region_holding(rvz, block.start);
    uint64_t number = region.first_chunk + (block.start - region.start) / rvz->chunk_size;
    if (number >= rvz->chunks.count)
        return fail_damaged(error, CHUNKS_AT, "chunk %ju is not in the table", (uintmax_t)number);
    const uint8_t *row = rvz->chunks.rows + number * CHUNK_ENTRY_SIZE;
    struct stored_part part = {.offset = 4 * (uint64_t)load_u32be(row),
                               .size = load_u32be(row + 4) & ~TOP_BIT,
                               .is_packed = load_u32be(row + 4) & TOP_BIT};
    uint32_t runs_size = load_u32be(row + 8);
    bool ok = true;
    if (part.size == 0)
        memset(out, 0, block.size);
    else if (runs_size == 0)
        ok = unpack_part(rvz, part, out, block.size, error);
    else
        ok = unpack_runs(rvz, part, runs_size, block, out, error);
    if (block.start == 0)
        memcpy(out, rvz->disc_head, min_u64(DISC_HEAD_SIZE, block.size));
    return ok;
}

static void close_rvz(struct block_source *blocks)
{
    free(((struct rvz *)blocks)->regions.rows);
    free(((struct rvz *)blocks)->chunks.rows);
}

/* A Wii disc is left to formats/unopened.c. */
static bool probe(struct reader *in)
{
    if (!reader_has_tag(in, 0, "RVZ\x01"))
        return false;
    in->big_endian = true;
    reader_seek(in, DISC_TYPE_AT);
    return read_u32(in) != WII;
}

static bool check_method(uint32_t method, struct error *error)
{
    static const char *const names[] = {[1] = "Purge", "bzip2", "LZMA", "LZMA2"};
    if (method == NO_METHOD || method == ZSTD)
        return true;
    return fail_unsupported(error, METHOD_AT,
                            "it is packed with %s; convert it to RVZ with zstd in Dolphin",
                            method < COUNT_OF(names) ? names[method] : "an unknown method");
}

/* The reader stands at the table's count, offset and stored size. */
static bool read_table(const struct rvz *rvz, struct reader *in, struct packed_table *table,
                       size_t row_size, uint32_t most_rows)
{
    uint64_t place = in->position;
    table->count = read_u32(in);
    struct stored_part part = {.is_packed = true};
    part.offset = read_uint(in, 8);
    part.size = read_u32(in);
    if (!reader_check(in, "the header"))
        return false;
    if (table->count == 0 || table->count > most_rows)
        return fail_damaged(in->error, place, "a table cannot have %u rows", table->count);
    table->rows = calloc(table->count * row_size, 1);
    if (!table->rows)
        return fail_memory(in->error);
    return unpack_part(rvz, part, table->rows, table->count * row_size, in->error);
}

static bool check_regions(const struct rvz *rvz, struct error *error)
{
    uint64_t covered = 0;
    for (size_t i = 0; i < rvz->regions.count; i++) {
        struct rvz_region region = region_at(rvz, i);
        if (region.start != covered || region.end < region.start)
            break;
        covered = region.end;
    }
    return covered >= rvz->blocks.source.size ||
           fail_damaged(error, REGIONS_AT, "the regions do not cover the disc");
}

static struct source *open_disc(struct reader *in, struct cache *cache)
{
    static const struct block_kind kind = {
        .name = "RVZ", .locate = locate, .unpack = unpack, .close = close_rvz};
    in->big_endian = true;
    reader_seek(in, DISC_SIZE_AT);
    uint64_t disc_size = read_uint(in, 8);
    uint64_t file_size = read_uint(in, 8);
    reader_seek(in, METHOD_AT);
    uint32_t method = read_u32(in);
    reader_skip(in, 4); /* the level of compression */
    uint32_t chunk_size = read_u32(in);
    const uint8_t *disc_head = read_span(in, DISC_HEAD_SIZE);
    if (!reader_check(in, "the header") || !check_method(method, in->error) ||
        !disc_check_sizes(disc_size, chunk_size, in->error))
        return NULL;
    struct rvz *rvz = allocate(1, sizeof *rvz, in->error);
    if (!rvz)
        return NULL;
    *rvz = (struct rvz){.uses_zstd = method == ZSTD, .chunk_size = chunk_size};
    memcpy(rvz->disc_head, disc_head, DISC_HEAD_SIZE);
    block_source_init(&rvz->blocks, &kind, in->source, disc_size, cache);
    if (file_size > in->size)
        fail_damaged(in->error, in->size, "the file is cut short");
    reader_seek(in, REGIONS_AT);
    if (read_table(rvz, in, &rvz->regions, REGION_SIZE, MOST_REGIONS) &&
        read_table(rvz, in, &rvz->chunks, CHUNK_ENTRY_SIZE, MOST_CHUNKS) &&
        check_regions(rvz, in->error))
        return &rvz->blocks.source;
    source_release(&rvz->blocks.source);
    return NULL;
}

const struct disc_layer disc_rvz = {
    .name = "RVZ",
    .probe = probe,
    .open = open_disc,
};
