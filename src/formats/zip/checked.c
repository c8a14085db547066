/*
 * A stored member: bytes that are read in place, and have a CRC-32.
 * The layout is in docs/layouts/images.md.
 */
#include "formats/zip/zip.h"

#include <libdeflate.h>
#include <stdlib.h>

#include "base/interrupt.h"
#include "base/numbers.h"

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

struct source *checked_open(struct source *stored, uint32_t crc, struct error *error)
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
