#include "codecs/stream.h"

#include <errno.h>
#include <stdlib.h>

#include "base/limits.h"
#include "base/stats.h"

/* zstd gives nothing before it has a whole block of up to 128 KiB. */
#define LARGE_HEAD_INPUT (160 * KIB)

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
    run->consumed = run->produced = run->last_look = 0;
    enum unpack_result result = packing->codec->unpack(run);
    stats_add(COUNTER_BYTES_UNPACKED, run->produced);
    return result;
}

/* Turns the outcome of a run that was meant to reach the end of the stream into an error. */
static void judge(const struct packing *packing, const struct unpack *run,
                  enum unpack_result result, struct error *error)
{
    uint64_t offset = packing->data_offset + run->consumed;
    bool has_all = !packing->size_is_guess && run->produced == packing->size;
    if (result == UNPACK_NO_MEMORY)
        fail_memory(error);
    else if (result == UNPACK_INTERRUPTED)
        fail_errno(error, EINTR);
    else if (result == UNPACK_BAD)
        fail_damaged(error, offset, "%s", run->cause);
    else if (result == UNPACK_STARVED && !has_all)
        fail_damaged(error, offset, "the data breaks off after %zu unpacked bytes", run->produced);
    else if (result == UNPACK_FULL && packing->codec->has_end_marker)
        fail_damaged(error, offset, "it unpacks to more than its stated %zu bytes", run->produced);
    else if (!packing->size_is_guess && !has_all)
        fail_damaged(error, offset, "it unpacks to %zu bytes, not the stated %ju", run->produced,
                     (uintmax_t)packing->size);
    error_blame(error, packing->name);
}

size_t stream_unpack_head(struct reader *in, struct packing *packing,
                          uint8_t head[static STREAM_HEAD], struct error *error)
{
    uint64_t start = min_u64(packing->data_offset, in->size);
    bool is_whole = !packing->size_is_guess && packing->size <= STREAM_HEAD;
    struct unpack run = {.out = head, .out_size = is_whole ? packing->size : STREAM_HEAD};

    /* The bytes already in the window nearly always suffice. */
    reader_restart(in);
    reader_seek(in, start);
    run.in_size = in->window_start == 0 && start < in->window_size ? in->window_size - start : 0;
    run.in = read_span(in, run.in_size);
    enum unpack_result result = run_codec(packing, &run);
    /* What follows the end of a short gzip member or zstd frame may be another. */
    bool wants_more =
        result == UNPACK_STARVED || (result == UNPACK_ENDED && packing->size_is_guess);
    if (wants_more && run.produced < STREAM_HEAD && start + run.in_size < in->size) {
        run.in_size = reader_available(in, start, LARGE_HEAD_INPUT);
        uint8_t *input = source_load(in->source, start, run.in_size, error);
        if (!input)
            return 0;
        run.in = input;
        result = run_codec(packing, &run);
        free(input);
    }
    if (packing->size_is_guess && start + run.in_size < in->size &&
        (result == UNPACK_ENDED || result == UNPACK_STARVED))
        return run.produced;
    if (result == UNPACK_ENDED && packing->size_is_guess && run.produced < STREAM_HEAD) {
        packing->size = run.produced;
        packing->size_is_guess = false;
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

/* A stream of unknown size grows its room, up to one byte more than is allowed. */
static void unpack_all(const struct packing *packing, struct unpack *run, uint64_t largest,
                       struct error *error)
{
    run->out_size = packing->size;
    if (packing->size_is_guess) {
        run->most_room = largest + 1;
        run->out_size = min_u64(max_u64(packing->size, run->in_size) + STREAM_HEAD, run->most_room);
    }
    run->out = malloc(run->out_size ? run->out_size : 1);
    enum unpack_result result = run->out ? run_codec(packing, run) : UNPACK_NO_MEMORY;
    if (run->produced > largest) {
        fail_too_large(packing, run->produced, error);
        run->produced = 0;
    } else {
        judge(packing, run, result, error);
    }
}

void stream_unpack_whole(struct source *source, const struct packing *packing, struct unpack *run,
                         struct error *error)
{
    struct source_end stored;
    if (!source_find_end(source, &stored, error))
        return;
    fail_with(error, &stored.damage);
    if (!stream_check_limits(packing, stored.size, error))
        return;
    uint64_t largest = largest_allowed(packing, stored.size);
    uint8_t *input = load_input(source, packing->data_offset, stored.size,
                                packing->size_is_guess ? largest : packing->size, run, error);
    if (input)
        unpack_all(packing, run, largest, error);
    free(input);
}

bool stream_fill(enum unpack_result (*unpack)(struct unpack *run), struct unpack *run,
                 uint64_t offset, struct error *error)
{
    const struct codec codec = {.unpack = unpack};
    struct packing packing = {.codec = &codec, .data_offset = offset, .size = run->out_size};
    struct error failure = {0};
    judge(&packing, run, run_codec(&packing, run), &failure);
    return failure.kind == ERROR_NONE || fail_with(error, &failure);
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
