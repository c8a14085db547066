/*
 * A block is inflated from the nearest copy of zlib's state before it. Copies are kept at even
 * distances along the stream, and at the ends of the last few blocks, where readers go on.
 * The layout is in docs/layouts/images.md.
 */
#include "formats/zip/zip.h"

#include <libdeflate.h>
#include <stdlib.h>
#define ZLIB_CONST
#include <zlib.h>

#include "base/interrupt.h"
#include "base/numbers.h"
#include "base/stats.h"
#include "base/waiting.h"
#include "codecs/blocks.h"

#define HEAD_BLOCK (40 * KIB) /* as far as probes read, so that a listing inflates no more */
#define BLOCK MIB
#define STEP (64 * KIB)
#define STATE_COST (40 * KIB)

enum {
    READER_PLACES = 4
};

struct inflated {
    struct block_source blocks;
    struct cache_owner reserved;
    uint32_t crc;
};

/* zlib's state points back at its z_stream, so a place is never moved. */
struct stream_place {
    z_stream stream;
    bool is_open;
    uint64_t consumed;
    uint64_t produced;
    uint32_t crc;
};

struct index {
    pthread_mutex_t lock; /* held while inflating, so that two readers never do the same work */
    uint64_t spacing;
    size_t next_reader;
    size_t count;
    struct stream_place places[]; /* the readers' first; then one for each `spacing` bytes */
};

static void place_close(struct stream_place *place)
{
    if (place->is_open)
        inflateEnd(&place->stream);
    place->is_open = false;
}

/* Without `from`, it is the start of the stream. */
static bool place_open(struct stream_place *place, struct stream_place *from)
{
    place_close(place);
    *place = from ? *from : (struct stream_place){0};
    int status = from ? inflateCopy(&place->stream, &from->stream)
                      : inflateInit2(&place->stream, -MAX_WBITS);
    place->is_open = status == Z_OK;
    return place->is_open;
}

static bool judge(const struct inflated *inflated, const struct stream_place *place, int status,
                  struct error *error)
{
    uint64_t size = inflated->blocks.source.size;
    if (status == Z_MEM_ERROR)
        return fail_memory(error);
    if (status == Z_DATA_ERROR)
        return fail_damaged(error, place->consumed, "%s", place->stream.msg);
    if (status != Z_OK && place->produced < size)
        return fail_damaged(error, place->consumed, "the data breaks off after %ju of %ju bytes",
                            (uintmax_t)place->produced, (uintmax_t)size);
    if (place->produced == size && place->crc != inflated->crc)
        return fail_damaged(error, place->consumed, "the unpacked data fails its checksum");
    return true;
}

/* Inflates the next `size` bytes. */
static bool advance(const struct inflated *inflated, struct stream_place *place, uint8_t *out,
                    size_t size, struct error *error)
{
    struct source *stored = inflated->blocks.stored;
    z_stream *stream = &place->stream;
    uint8_t input[STEP];
    stream->next_out = out;
    stream->avail_out = (uInt)size;
    int status = Z_OK;
    while (status == Z_OK && stream->avail_out > 0) {
        size_t loaded =
            bytes_before(stored->size, place->consumed, min_u64(STEP, stream->avail_out + KIB));
        if (!interrupt_check(error) || !source_read(stored, place->consumed, input, loaded, error))
            return false;
        stream->next_in = input;
        stream->avail_in = (uInt)loaded;
        status = inflate(stream, Z_NO_FLUSH);
        place->consumed += loaded - stream->avail_in;
        stream->next_in = NULL;
    }
    size_t produced = size - stream->avail_out;
    place->produced += produced;
    place->crc = libdeflate_crc32(place->crc, out, produced);
    stats_add(COUNTER_BYTES_UNPACKED, produced);
    return judge(inflated, place, status, error);
}

static struct block locate(const struct block_source *blocks, uint64_t offset)
{
    uint64_t start = offset < HEAD_BLOCK ? 0 : max_u64(HEAD_BLOCK, offset - offset % BLOCK);
    uint64_t end = offset < HEAD_BLOCK ? HEAD_BLOCK : round_up(offset + 1, BLOCK);
    return (struct block){start, min_u64(end, blocks->source.size) - start};
}

static struct stream_place *nearest_place(struct index *index, uint64_t offset)
{
    struct stream_place *nearest = NULL;
    for (size_t i = 0; i < index->count; i++) {
        struct stream_place *place = &index->places[i];
        if (place->is_open && place->produced <= offset &&
            (!nearest || place->produced > nearest->produced))
            nearest = place;
    }
    return nearest;
}

/* A checkpoint that there is no memory for is only missed. */
static void note_checkpoint(struct index *index, struct stream_place *place)
{
    if (place->produced % index->spacing != 0)
        return;
    struct stream_place *checkpoint =
        &index->places[READER_PLACES + place->produced / index->spacing];
    if (!checkpoint->is_open)
        place_open(checkpoint, place);
}

/* Goes on to the end of `block`. What comes before passes through `out` and is dropped. */
static bool inflate_through(const struct inflated *inflated, struct index *index,
                            struct stream_place *place, struct block block, uint8_t *out,
                            struct error *error)
{
    uint8_t *dropped = place->produced < block.start ? malloc(BLOCK) : NULL;
    bool ok = dropped || place->produced == block.start || fail_memory(error);
    while (ok && place->produced <= block.start) {
        size_t size = locate(&inflated->blocks, place->produced).size;
        ok = advance(inflated, place, place->produced == block.start ? out : dropped, size, error);
        if (ok && index)
            note_checkpoint(index, place);
    }
    free(dropped);
    return ok;
}

static bool unpack_from(const struct inflated *inflated, struct index *index, struct block block,
                        uint8_t *out, struct error *error)
{
    struct stream_place place = {0};
    struct stream_place *from = index ? nearest_place(index, block.start) : NULL;
    bool ok = (place_open(&place, from) || fail_memory(error)) &&
              inflate_through(inflated, index, &place, block, out, error);
    if (ok && index) {
        /* A reader who goes on keeps one place, and leaves the others theirs. */
        bool goes_on = from && from < index->places + READER_PLACES;
        place_open(goes_on ? from : &index->places[index->next_reader++ % READER_PLACES], &place);
    }
    place_close(&place);
    return ok;
}

static void *index_build(void *context, size_t *cost, struct error *error)
{
    uint64_t size = ((const struct source *)context)->size;
    uint64_t spacing = divide_up(size / BLOCK, LIMIT_CHECKPOINTS) * BLOCK;
    size_t count = READER_PLACES + size / spacing + 1;
    struct index *index = allocate(1, sizeof *index + count * sizeof(struct stream_place), error);
    if (!index)
        return NULL;
    pthread_mutex_init(&index->lock, NULL);
    index->spacing = spacing;
    index->count = count;
    *cost = count * STATE_COST;
    return index;
}

static void index_destroy(void *value)
{
    struct index *index = value;
    for (size_t i = 0; i < index->count; i++)
        place_close(&index->places[i]);
    pthread_mutex_destroy(&index->lock);
    free(index);
}

static bool unpack(struct block_source *blocks, struct block block, uint8_t *out,
                   struct error *error)
{
    static const struct cache_kind index_kind = {
        .build = index_build, .destroy = index_destroy, .is_read_in_turns = true};
    struct inflated *inflated = (struct inflated *)blocks;
    if (block.start == 0 || blocks->source.size <= BLOCK)
        return unpack_from(inflated, NULL, block, out, error);
    struct cache_entry *entry =
        cache_acquire(&inflated->reserved, &index_kind, 0, &blocks->source, error);
    if (!entry)
        return false;
    struct index *index = cache_value(entry);
    bool ok = lock_or_give_way(&index->lock, error);
    if (ok) {
        ok = unpack_from(inflated, index, block, out, error);
        pthread_mutex_unlock(&index->lock);
    }
    cache_release(entry);
    return ok;
}

static void close_inflated(struct block_source *blocks)
{
    cache_owner_destroy(&((struct inflated *)blocks)->reserved);
}

struct source *inflated_open(struct source *stored, uint64_t size, uint32_t crc,
                             struct cache *cache, struct error *error)
{
    static const struct block_kind kind = {
        .name = "deflate", .locate = locate, .unpack = unpack, .close = close_inflated};
    struct inflated *inflated = allocate(1, sizeof *inflated, error);
    if (!inflated)
        return NULL;
    block_source_init(&inflated->blocks, &kind, stored, size, cache);
    cache_owner_init(&inflated->reserved, cache_reserve(cache));
    inflated->crc = crc;
    if (size <= LIMIT_CHECKED_BYTES)
        inflated->blocks.source.size_trust = SIZE_CLAIMED;
    return &inflated->blocks.source;
}
