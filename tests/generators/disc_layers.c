#include <libdeflate.h>

#include "generators/packed_images.h"
#include "generators/packers.h"

enum {
    SECTOR = 2048,
    BLOCK = 0x8000,
    RVZ_HEADER = 0x124,
    DISC_HEAD = 0x80
};

/* Past the end of the disc it holds zeros. */
static struct blob *block_at(const struct blob *disc, size_t offset, size_t size)
{
    struct blob *block = blob_zeros(size);
    memcpy(block->bytes, disc->bytes + offset, min_u64(size, disc->size - offset));
    return block;
}

static bool is_empty(const struct blob *block)
{
    return block->bytes[0] == 0 && memcmp(block->bytes, block->bytes + 1, block->size - 1) == 0;
}

/* The address and the checksums, which nothing reads, are noise. */
struct blob *write_raw_sectors(const struct blob *iso, size_t stride, int mode)
{
    struct blob *out = blob_new(LITTLE);
    for (size_t at = 0; at < iso->size; at += SECTOR) {
        size_t end = out->size + stride;
        if (stride > 2336) {
            put_blob(out, blob_hex("00 FFFFFFFFFFFFFFFFFFFF 00"));
            put_blob(out, noise(3, at));
            put_number(out, 1, mode);
        }
        if (mode == 2)
            put_blob(out, blob_hex("00000800 00000800"));
        put_blob(out, block_at(iso, at, SECTOR));
        put_blob(out, noise(end - out->size, at));
    }
    return out;
}

struct blob *write_ciso(const struct blob *disc)
{
    struct blob *out = BLOB("CISO");
    put_number(out, 4, BLOCK);
    pad_to(out, BLOCK);
    for (size_t at = 0; at < disc->size; at += BLOCK) {
        const struct blob *block = block_at(disc, at, BLOCK);
        out->bytes[8 + at / BLOCK] = !is_empty(block);
        if (!is_empty(block))
            put_blob(out, block);
    }
    return out;
}

struct blob *write_gcz(const struct blob *disc, size_t block_size)
{
    struct blob *offsets = blob_new(LITTLE);
    struct blob *checksums = blob_new(LITTLE);
    struct blob *data = blob_new(LITTLE);
    for (size_t at = 0; at < disc->size; at += block_size) {
        const struct blob *block = block_at(disc, at, block_size);
        const struct blob *packed = pack_zlib(block);
        bool is_plain = packed->size >= block_size;
        const struct blob *stored = is_plain ? block : packed;
        put(offsets, "44", here(data), is_plain ? 0x80000000 : 0);
        put_number(checksums, 4, libdeflate_adler32(1, stored->bytes, stored->size));
        put_blob(data, stored);
    }
    struct blob *out = blob_new(LITTLE);
    put(out, "448844", 0xB10BC001, 0, here(data), here(disc), (int64_t)block_size,
        here(checksums) / 4);
    put_blob(out, offsets);
    put_blob(out, checksums);
    put_blob(out, data);
    return out;
}

/* The zeros at the end become filler, which a seed of zeros makes. */
static struct blob *runs_of(const struct blob *block)
{
    size_t used = block->size;
    while (used > 0 && block->bytes[used - 1] == 0)
        used--;
    struct blob *runs = blob_new(BIG);
    put_number(runs, 4, (int64_t)used);
    put_bytes(runs, block->bytes, used);
    put_number(runs, 4, 0x80000000 | (int64_t)(block->size - used));
    put_zeros(runs, 68);
    return runs;
}

static const struct blob *rvz_packed(const struct blob *data, bool uses_zstd)
{
    return uses_zstd ? pack_zstd(data) : data;
}

static void put_rvz_table(struct blob *out, size_t fields_at, const struct blob *table,
                          int64_t row_size, bool uses_zstd)
{
    const struct blob *stored = rvz_packed(table, uses_zstd);
    patch(out, fields_at, 4, here(table) / row_size);
    patch(out, fields_at + 4, 8, here(out));
    patch(out, fields_at + 12, 4, here(stored));
    put_blob(out, stored);
}

struct blob *write_rvz(const struct blob *disc, uint64_t disc_size, bool uses_zstd)
{
    struct blob *out = blob_new(BIG);
    put_text(out, "RVZ\1");
    put_zeros(out, RVZ_HEADER - out->size);
    patch(out, 0x24, 8, (int64_t)disc_size);
    patch(out, 0x48, 4, 1);
    patch(out, 0x4C, 4, uses_zstd ? 5 : 0);
    patch(out, 0x54, 4, BLOCK);
    memcpy(out->bytes + 0x58, disc->bytes, DISC_HEAD);
    struct blob *chunks = blob_new(BIG);
    for (uint64_t at = 0; at < disc->size; at += BLOCK) {
        struct blob *block = block_at(disc, at, min_u64(BLOCK, disc_size - at));
        if (at == 0)
            memset(block->bytes, 0, DISC_HEAD);
        bool has_runs = at / BLOCK % 2 == 0;
        const struct blob *content = has_runs ? runs_of(block) : block;
        const struct blob *stored = rvz_packed(content, uses_zstd);
        put(chunks, "444", here(out) / 4, here(stored) | (uses_zstd ? 0x80000000 : 0),
            has_runs ? here(content) : 0);
        put_blob(out, stored);
        pad_to(out, 4);
    }
    put_zeros(chunks, divide_up(disc_size, BLOCK) * 12 - chunks->size);
    struct blob *regions = blob_new(BIG);
    put(regions, "8844", DISC_HEAD, (int64_t)disc_size - DISC_HEAD, 0, here(chunks) / 12);
    put_rvz_table(out, 0xFC, regions, 24, uses_zstd);
    put_rvz_table(out, 0x10C, chunks, 12, uses_zstd);
    patch(out, 0x2C, 8, here(out));
    return out;
}
