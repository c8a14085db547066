#include "codecs/stream.h"

#include <stdlib.h>

#include "base/limits.h"
#include "base/stats.h"

/* zstd gives nothing before it has a whole block of up to 128 KiB. */
#define LARGE_HEAD_INPUT (160 * KIB)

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
};

bool stream_inspect(const struct codec *codec, struct reader *in, struct packing *packing)
{
    *packing = (struct packing){.codec = codec, .name = codec->name, .fair_share = UINT64_MAX};
    reader_restart(in);
    return codec->inspect(in, packing);
}

static uint64_t largest_allowed(const struct packing *packing, uint64_t stored_size)
{
    uint64_t by_ratio = min_u64(stored_size, LIMIT_UNPACKED_BYTES) * LIMIT_RATIO;
    return min_u64(min_u64(LIMIT_UNPACKED_BYTES, packing->fair_share),
                   max_u64(LIMIT_RATIO_FLOOR, by_ratio));
}

static bool fail_too_large(const struct packing *packing, uint64_t size, struct error *error)
{
    if (size > LIMIT_UNPACKED_BYTES)
        fail_limit(error, 0, "its unpacked size is above the limit of %d MiB",
                   (int)(LIMIT_UNPACKED_BYTES / MIB));
    else if (size > packing->fair_share)
        fail_expansion(error, 0, packing->fair_share, "bytes");
    else
        fail_limit(error, 0, "its compression ratio is above the limit of %d to 1", LIMIT_RATIO);
    error_blame(error, packing->name);
    return false;
}

bool stream_check_limits(const struct packing *packing, uint64_t stored_size, struct error *error)
{
    return packing->size <= largest_allowed(packing, stored_size) ||
           fail_too_large(packing, packing->size, error);
}

static enum unpack_result run_codec(const struct packing *packing, struct unpack *run)
{
    run->variant = packing->variant;
    run->consumed = run->produced = 0;
    enum unpack_result result = packing->codec->unpack(run);
    stats_add(COUNTER_BYTES_UNPACKED, run->produced);
    return result;
}

/* Turns the outcome of a run that was meant to reach the end of the stream into an error. */
static void judge(const struct packing *packing, const struct unpack *run,
                  enum unpack_result result, struct error *error)
{
    uint64_t offset = packing->data_offset + run->consumed;
    bool has_all = !packing->size_is_hint && run->produced == packing->size;
    if (result == UNPACK_NO_MEMORY)
        fail_memory(error);
    else if (result == UNPACK_BAD)
        fail_damaged(error, offset, "%s", run->cause);
    else if (result == UNPACK_STARVED && !has_all)
        fail_damaged(error, offset, "the data breaks off after %zu unpacked bytes", run->produced);
    else if (result == UNPACK_FULL && packing->codec->has_end_marker)
        fail_damaged(error, offset, "it unpacks to more than its stated %zu bytes", run->produced);
    else if (!packing->size_is_hint && !has_all)
        fail_damaged(error, offset, "it unpacks to %zu bytes, not the stated %ju", run->produced,
                     (uintmax_t)packing->size);
    error_blame(error, packing->name);
}

size_t stream_unpack_head(struct reader *in, struct packing *packing,
                          uint8_t head[static STREAM_HEAD], struct error *error)
{
    uint64_t start = min_u64(packing->data_offset, in->size);
    bool is_whole = !packing->size_is_hint && packing->size <= STREAM_HEAD;
    struct unpack run = {.out = head, .out_size = is_whole ? packing->size : STREAM_HEAD};

    /* The bytes already in the window nearly always suffice. */
    reader_restart(in);
    reader_seek(in, start);
    run.in_size = in->window_start == 0 && start < in->window_size ? in->window_size - start : 0;
    run.in = read_span(in, run.in_size);
    enum unpack_result result = run_codec(packing, &run);
    if (result == UNPACK_STARVED && run.produced < STREAM_HEAD && start + run.in_size < in->size) {
        run.in_size = reader_available(in, start, LARGE_HEAD_INPUT);
        uint8_t *input = source_load(in->source, start, run.in_size, error);
        if (!input)
            return 0;
        run.in = input;
        result = run_codec(packing, &run);
        free(input);
    }
    if (result == UNPACK_ENDED && packing->size_is_hint && run.produced < STREAM_HEAD) {
        packing->size = run.produced;
        packing->size_is_hint = false;
    }
    if (is_whole || run.produced < STREAM_HEAD)
        judge(packing, &run, result, error);
    return run.produced;
}

/* No codec here more than quadruples its input, so a huge file with a small claim costs little. */
static uint8_t *load_input(struct source *stored, uint64_t start, uint64_t stored_size,
                           uint64_t unpacked_size, struct unpack *run, struct error *error)
{
    run->in_size =
        bytes_before(stored_size, start, min_u64(4 * unpacked_size, LIMIT_UNPACKED_BYTES) + MIB);
    uint8_t *input = source_load(stored, start, run->in_size, error);
    run->in = input;
    return input;
}

/* A stream of unknown size is unpacked again into twice the room until it fits. */
static void unpack_all(const struct packing *packing, struct unpack *run, uint64_t largest,
                       struct error *error)
{
    uint64_t room = packing->size;
    if (packing->size_is_hint)
        room = min_u64((room ? room : 8 * (uint64_t)run->in_size) + STREAM_HEAD, largest + 1);
    for (;; room = min_u64(2 * room, largest + 1)) {
        free(run->out);
        run->out = malloc(room ? room : 1);
        run->out_size = room;
        enum unpack_result result = run->out ? run_codec(packing, run) : UNPACK_NO_MEMORY;
        if (!packing->size_is_hint || result == UNPACK_NO_MEMORY || run->produced < room) {
            judge(packing, run, result, error);
            return;
        }
        if (room > largest) {
            run->produced = 0;
            fail_too_large(packing, room, error);
            return;
        }
    }
}

static void unpacked_destroy(void *value)
{
    struct unpacked *unpacked = value;
    free(unpacked->bytes);
    free(unpacked);
}

static void *unpacked_build(void *context, size_t *cost, struct error *error)
{
    struct stream *stream = context;
    const struct packing *packing = &stream->packing;
    struct unpacked *unpacked = calloc(1, sizeof *unpacked);
    if (!unpacked) {
        fail_memory(error);
        return NULL;
    }
    struct unpack run = {0};
    uint64_t stored_size;
    if (source_measure(stream->stored, &stored_size, &unpacked->damage)) {
        uint64_t largest = largest_allowed(packing, stored_size);
        uint8_t *input = NULL;
        if (stream_check_limits(packing, stored_size, &unpacked->damage))
            input = load_input(stream->stored, packing->data_offset, stored_size,
                               packing->size_is_hint ? largest : packing->size, &run,
                               &unpacked->damage);
        if (input)
            unpack_all(packing, &run, largest, &unpacked->damage);
        free(input);
    }
    uint8_t *trimmed = run.out ? realloc(run.out, run.produced + 1) : NULL;
    unpacked->bytes = trimmed ? trimmed : run.out;
    unpacked->size = run.produced;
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
    static const struct cache_kind kind = {unpacked_build, unpacked_destroy};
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

struct source *stream_open(struct source *stored, const struct packing *packing,
                           struct cache *cache, struct error *error)
{
    static const struct source_kind kind = {stream_read, stream_find_end, stream_destroy};
    struct stream *stream = malloc(sizeof *stream);
    if (!stream) {
        fail_memory(error);
        return NULL;
    }
    bool is_unknown = packing->size_is_hint && packing->size < STREAM_HEAD;
    source_init(&stream->source, &kind, is_unknown ? LIMIT_UNPACKED_BYTES : packing->size);
    stream->source.size_trust = packing->size_is_hint ? SIZE_UNKNOWN : SIZE_CLAIMED;
    stream->stored = source_retain(stored);
    stream->packing = *packing;
    cache_owner_init(&stream->cached, cache);
    return &stream->source;
}

static uint8_t *unpack_start(struct source *stored, const struct packing *packing, size_t size,
                             struct error *error)
{
    struct unpack run = {.out_size = size};
    uint64_t needed = min_u64(stored->size, packing->data_offset + 4 * (uint64_t)size + 16 * KIB);
    uint8_t *input = load_input(stored, packing->data_offset, needed, size, &run, error);
    if (!input)
        return NULL;
    run.out = malloc(size ? size : 1);
    enum unpack_result result = run.out ? run_codec(packing, &run) : UNPACK_NO_MEMORY;
    free(input);
    if (run.out && run.produced == size)
        return run.out;
    judge(packing, &run, result, error);
    free(run.out);
    return NULL;
}

uint8_t *stream_unpack_embedded(const struct codec *codec, struct source *source, uint64_t offset,
                                uint64_t stored_size, size_t size, struct error *error)
{
    offset = min_u64(offset, source->size);
    struct source *stored =
        source_range(source, offset, bytes_before(source->size, offset, stored_size), error);
    if (!stored)
        return NULL;
    struct reader in;
    struct packing packing;
    uint8_t *bytes = NULL;
    reader_init(&in, stored, error);
    if (!stream_inspect(codec, &in, &packing))
        fail_damaged(error, offset, "a %s header is missing", codec->name);
    else if (packing.size < size)
        fail_damaged(error, offset, "the packed pixels hold %ju bytes, but %zu are needed",
                     (uintmax_t)packing.size, size);
    else
        bytes = unpack_start(stored, &packing, size, error);
    source_release(stored);
    return bytes;
}
