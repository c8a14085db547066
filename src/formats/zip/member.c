/*
 * Opens the members of a zip: stored ones in place, deflated ones through checkpoints.
 * The layout is in docs/layouts/images.md.
 */
#include <libdeflate.h>
#include <stdlib.h>

#include "base/interrupt.h"
#include "base/numbers.h"
#include "formats/zip/zip.h"

enum {
    LOCAL_HEADER_SIZE = 30,
    NAME_SIZE_AT = 26,
    EXTRA_SIZE_AT = 28,
    IS_ENCRYPTED = 1,
    STORED = 0,
    DEFLATED = 8,
    BEST_RATIO = 1032
};

/* A member that has a name and a size, but no bytes to give. */
struct refusal {
    struct source source;
    struct error reason;
};

static bool refuse_read(struct source *source, uint64_t offset, void *bytes, size_t size,
                        struct error *error)
{
    (void)offset;
    (void)bytes;
    (void)size;
    return fail_with(error, &((struct refusal *)source)->reason);
}

static void destroy_refusal(struct source *source)
{
    free(source);
}

static struct source *open_refusal(uint64_t size, const struct error *reason, struct error *error)
{
    static const struct source_kind kind = {.read = refuse_read, .destroy = destroy_refusal};
    struct refusal *refusal = allocate(1, sizeof *refusal, error);
    if (!refusal)
        return NULL;
    source_init(&refusal->source, &kind, min_u64(size, INT64_MAX));
    refusal->reason = *reason;
    error_blame(&refusal->reason, format_zip.name);
    return &refusal->source;
}

static const char *method_name(unsigned method)
{
    static const char *const names[] = {
        [1] = "Shrink", [2] = "Reduce",  [3] = "Reduce",    [4] = "Reduce",
        [5] = "Reduce", [6] = "Implode", [9] = "Deflate64", [12] = "bzip2",
        [14] = "LZMA",  [93] = "zstd",   [95] = "xz",       [98] = "PPMd",
    };
    return method < COUNT_OF(names) && names[method] ? names[method] : "unknown";
}

static bool check_entry(const struct zip_entry *entry, struct error *error)
{
    if (entry->flags & IS_ENCRYPTED)
        return fail_unsupported(error, NO_OFFSET,
                                "the member needs a password; unpack the zip first");
    if (entry->method != STORED && entry->method != DEFLATED)
        return fail_unsupported(error, NO_OFFSET,
                                "the member is packed with method %u (%s); unpack the zip first",
                                entry->method, method_name(entry->method));
    bool is_possible = entry->method == STORED ? entry->size == entry->stored_size
                                               : entry->size / BEST_RATIO <= entry->stored_size;
    return is_possible || fail_damaged(error, NO_OFFSET, "%ju stored bytes cannot hold %ju",
                                       (uintmax_t)entry->stored_size, (uintmax_t)entry->size);
}

/* The local header's name and extra field need not be as long as the central directory's. */
static bool find_data(struct source *zip, const struct zip_entry *entry, uint64_t *data_at,
                      struct error *error)
{
    uint8_t header[LOCAL_HEADER_SIZE];
    if (!source_read(zip, entry->header_at, header, sizeof header, error))
        return false;
    *data_at = entry->header_at + sizeof header + load_u16le(header + NAME_SIZE_AT) +
               load_u16le(header + EXTRA_SIZE_AT);
    if (memcmp(header, "PK\3\4", 4) != 0)
        return fail_damaged(error, entry->header_at, "the member's own header is missing");
    if (bytes_before(zip->size, *data_at, entry->stored_size) < entry->stored_size)
        return fail_damaged(error, *data_at, "the member runs past the end of the zip");
    return true;
}

/* A stored member: bytes that are read in place, and have a CRC-32. */

#define STEP (64 * KIB)

struct checked {
    struct source source;
    struct source *stored;
    uint32_t crc;
    atomic_bool is_sound;
};

static bool judge(struct checked *checked, uint32_t crc, struct error *error)
{
    checked->is_sound = crc == checked->crc;
    if (crc == checked->crc)
        return true;
    fail_damaged(error, NO_OFFSET, "the stored data fails its checksum");
    error_blame(error, "zip");
    return false;
}

static bool check(struct checked *checked, struct error *error)
{
    if (checked->is_sound)
        return true;
    uint32_t crc = 0;
    for (uint64_t at = 0; at < checked->source.size; at += STEP) {
        uint8_t bytes[STEP];
        size_t size = min_u64(STEP, checked->source.size - at);
        if (!interrupt_check(error) || !source_read(checked->stored, at, bytes, size, error))
            return false;
        crc = libdeflate_crc32(crc, bytes, size);
    }
    return judge(checked, crc, error);
}

static bool read_checked(struct source *source, uint64_t offset, void *bytes, size_t size,
                         struct error *error)
{
    struct checked *checked = (struct checked *)source;
    if (!source_read(checked->stored, offset, bytes, size, error))
        return false;
    if (size == source->size)
        return judge(checked, libdeflate_crc32(0, bytes, size), error);
    return offset + size < source->size || check(checked, error);
}

static bool find_end(struct source *source, struct source_end *end, struct error *error)
{
    check((struct checked *)source, &end->damage);
    return end->damage.kind != ERROR_SYSTEM || fail_with(error, &end->damage);
}

static void destroy(struct source *source)
{
    source_release(((struct checked *)source)->stored);
    free(source);
}

/*
 * Wraps uncompressed bytes in a check of their CRC-32. If it is wrong, source_find_end() reports
 * damage and reading the last byte fails. Above LIMIT_CHECKED_BYTES it gives `stored` unchecked.
 */
static struct source *checked_open(struct source *stored, uint32_t crc, struct error *error)
{
    static const struct source_kind kind = {
        .read = read_checked, .find_end = find_end, .destroy = destroy};
    if (stored->size > LIMIT_CHECKED_BYTES)
        return source_retain(stored);
    struct checked *checked = allocate(1, sizeof *checked, error);
    if (!checked)
        return NULL;
    *checked = (struct checked){.stored = source_retain(stored), .crc = crc};
    source_init(&checked->source, &kind, stored->size);
    checked->source.size_trust = SIZE_CLAIMED;
    return &checked->source;
}

struct source *zip_open_entry(struct source *zip, const struct zip_entry *entry,
                              struct cache *cache, struct error *error)
{
    struct error reason = {0};
    uint64_t data_at;
    if (!check_entry(entry, &reason) || !find_data(zip, entry, &data_at, &reason)) {
        if (reason.kind != ERROR_SYSTEM)
            return open_refusal(entry->size, &reason, error);
        fail_with(error, &reason);
        return NULL;
    }
    struct source *stored = source_range(zip, data_at, entry->stored_size, error);
    if (!stored)
        return NULL;
    struct source *content = entry->method == STORED
                                 ? checked_open(stored, entry->crc, error)
                                 : inflated_open(stored, entry->size, entry->crc, cache, error);
    source_release(stored);
    return content;
}
