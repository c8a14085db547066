#include "base/patchwork.h"

#include <stdlib.h>

#include "base/numbers.h"

enum piece_kind {
    PIECE_RANGE,
    PIECE_BYTES,
    PIECE_FILL
};

struct piece {
    enum piece_kind kind;
    uint8_t fill;
    struct source *source;
    uint64_t from; /* in the source, or among the patchwork's own bytes */
    uint64_t start;
    uint64_t size;
};

struct finished {
    struct source source;
    struct patchwork work;
};

static void append(struct patchwork *work, struct piece piece)
{
    piece.start = work->size;
    work->size += piece.size;
    if (piece.size == 0 || work->pieces.failed)
        return;
    array_push(&work->pieces, piece);
    if (!work->pieces.failed)
        source_retain(piece.source);
}

void patchwork_append_range(struct patchwork *work, struct source *source, uint64_t offset,
                            uint64_t size)
{
    append(work, (struct piece){PIECE_RANGE, .source = source, .from = offset, .size = size});
}

void patchwork_append_bytes(struct patchwork *work, const void *bytes, size_t size)
{
    append(work, (struct piece){PIECE_BYTES, .from = work->bytes.size, .size = size});
    buffer_append(&work->bytes, bytes, size);
}

void patchwork_append_fill(struct patchwork *work, uint8_t byte, uint64_t count)
{
    append(work, (struct piece){PIECE_FILL, .fill = byte, .size = count});
}

void patchwork_free(struct patchwork *work)
{
    for (size_t i = 0; i < work->pieces.count; i++)
        source_release(work->pieces.items[i].source);
    array_free(&work->pieces);
    buffer_free(&work->bytes);
    *work = (struct patchwork){0};
}

static const struct piece *piece_at(const struct patchwork *work, uint64_t offset)
{
    const struct piece *pieces = work->pieces.items;
    size_t low = 0;
    for (size_t high = work->pieces.count; high - low > 1;) {
        size_t middle = low + (high - low) / 2;
        if (pieces[middle].start <= offset)
            low = middle;
        else
            high = middle;
    }
    return &pieces[low];
}

static bool read_pieces(struct source *source, uint64_t offset, void *bytes, size_t size,
                        struct error *error)
{
    const struct patchwork *work = &((struct finished *)source)->work;
    uint8_t *out = bytes;
    for (const struct piece *piece = piece_at(work, offset); size > 0; piece++) {
        uint64_t skipped = offset - piece->start;
        size_t count = min_u64(size, piece->size - skipped);
        if (piece->kind == PIECE_FILL)
            memset(out, piece->fill, count);
        else if (piece->kind == PIECE_BYTES)
            memcpy(out, work->bytes.bytes + piece->from + skipped, count);
        else if (!source_read(piece->source, piece->from + skipped, out, count, error))
            return false;
        out += count;
        offset += count;
        size -= count;
    }
    return true;
}

static void destroy(struct source *source)
{
    patchwork_free(&((struct finished *)source)->work);
    free(source);
}

struct source *patchwork_finish(struct patchwork *work, struct error *error)
{
    static const struct source_kind kind = {.read = read_pieces, .destroy = destroy};
    bool is_whole = !work->pieces.failed && !work->bytes.failed;
    struct finished *finished = is_whole ? malloc(sizeof *finished) : NULL;
    if (!finished) {
        patchwork_free(work);
        fail_memory(error);
        return NULL;
    }
    source_init(&finished->source, &kind, work->size);
    finished->work = *work;
    *work = (struct patchwork){0};
    return &finished->source;
}

struct source *source_from_buffer(struct buffer *buffer, struct error *error)
{
    struct patchwork work = {.bytes = *buffer};
    *buffer = (struct buffer){0};
    append(&work, (struct piece){PIECE_BYTES, .size = work.bytes.size});
    return patchwork_finish(&work, error);
}

bool source_append_to(struct buffer *out, struct source *source, uint64_t offset, size_t size,
                      struct error *error)
{
    uint8_t *room = buffer_extend(out, size);
    return room ? source_read(source, offset, room, size, error) : fail_memory(error);
}
