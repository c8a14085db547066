#include "codecs/stream_source.h"

#include <stdlib.h>

#include "codecs/stream.h"

struct stream {
    struct source source;
    struct source *stored;
    struct packing packing;
    struct cache_owner cached;
};

/* As much of a stream as could be unpacked. */
struct unpacked {
    uint8_t *bytes;
    size_t size;
    struct error damage;
    struct stream_extent extent;
};

static void unpacked_destroy(void *value)
{
    struct unpacked *unpacked = value;
    free(unpacked->bytes);
    free(unpacked);
}

static void *unpacked_build(void *context, size_t *cost, struct error *error)
{
    struct unpacked *unpacked = allocate(1, sizeof *unpacked, error);
    if (!unpacked)
        return NULL;
    struct unpack run = {0};
    const struct stream *stream = context;
    stream_unpack_whole(stream->stored, &stream->packing, &run, &unpacked->damage);
    uint8_t *trimmed = run.out ? realloc(run.out, run.produced + 1) : NULL;
    unpacked->bytes = trimmed ? trimmed : run.out;
    unpacked->size = run.produced;
    unpacked->extent =
        (struct stream_extent){stream->packing.data_offset + run.consumed, run.has_skipped};
    if (unpacked->damage.kind == ERROR_SYSTEM) {
        fail_with(error, &unpacked->damage);
        unpacked_destroy(unpacked);
        return NULL;
    }
    *cost = sizeof *unpacked + unpacked->size;
    return unpacked;
}

static struct cache_entry *acquire(struct source *source, struct error *error)
{
    static const struct cache_kind kind = {
        .build = unpacked_build, .destroy = unpacked_destroy, .is_read_in_turns = true};
    struct stream *stream = (struct stream *)source;
    return cache_acquire(&stream->cached, &kind, 0, stream, error);
}

static bool stream_read(struct source *source, uint64_t offset, void *bytes, size_t size,
                        struct error *error)
{
    struct cache_entry *entry = acquire(source, error);
    if (!entry)
        return false;
    const struct unpacked *unpacked = cache_value(entry);
    bool ok = offset <= unpacked->size && size <= unpacked->size - offset;
    if (ok) {
        memcpy(bytes, unpacked->bytes + offset, size);
    } else {
        fail_with(error, &unpacked->damage);
        fail_damaged(error, offset, "the unpacked data ends at %zu", unpacked->size);
    }
    cache_release(entry);
    return ok;
}

static bool stream_find_end(struct source *source, struct source_end *end, struct error *error)
{
    struct cache_entry *entry = acquire(source, error);
    if (!entry)
        return false;
    const struct unpacked *unpacked = cache_value(entry);
    *end = (struct source_end){unpacked->size, unpacked->damage};
    cache_release(entry);
    return true;
}

static void stream_destroy(struct source *source)
{
    struct stream *stream = (struct stream *)source;
    cache_owner_destroy(&stream->cached);
    source_release(stream->stored);
    free(stream);
}

static const struct source_kind stream_kind = {
    .read = stream_read, .find_end = stream_find_end, .destroy = stream_destroy};

struct source *stream_open(struct source *stored, const struct packing *packing,
                           struct cache *cache, struct error *error)
{
    struct stream *stream = allocate(1, sizeof *stream, error);
    if (!stream)
        return NULL;
    source_init(&stream->source, &stream_kind, packing->size);
    stream->source.size_trust = packing->size_is_guess ? SIZE_UNKNOWN : SIZE_CLAIMED;
    stream->stored = source_retain(stored);
    stream->packing = *packing;
    cache_owner_init(&stream->cached, cache);
    return &stream->source;
}

const struct packing *stream_origin(const struct source *source, struct source **stored)
{
    if (source->kind != &stream_kind)
        return NULL;
    const struct stream *stream = (const struct stream *)source;
    *stored = stream->stored;
    return &stream->packing;
}

bool stream_find_extent(struct source *stream, struct stream_extent *extent, struct error *error)
{
    struct cache_entry *entry = acquire(stream, error);
    if (!entry)
        return false;
    const struct unpacked *unpacked = cache_value(entry);
    *extent = unpacked->extent;
    bool ok = unpacked->damage.kind == ERROR_NONE || fail_with(error, &unpacked->damage);
    cache_release(entry);
    return ok;
}
