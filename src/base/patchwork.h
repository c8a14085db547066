/*
 * A source made of pieces: ranges of other sources, bytes in memory, and runs of one byte. A
 * rebuilt archive is one, so its unchanged members are never held in memory. It starts zeroed.
 * Running out of memory is sticky, so append freely and check the result of patchwork_finish().
 */
#pragma once

#include "base/array.h"
#include "base/buffer.h"
#include "base/source.h"

struct patchwork {
    ARRAY(struct piece) pieces;
    struct buffer bytes;
    uint64_t size;
};

void patchwork_append_range(struct patchwork *work, struct source *source, uint64_t offset,
                            uint64_t size);
void patchwork_append_bytes(struct patchwork *work, const void *bytes, size_t size);
void patchwork_append_fill(struct patchwork *work, uint8_t byte, uint64_t count);

/* These two leave `work` zeroed. */
struct source *patchwork_finish(struct patchwork *work, struct error *error);
void patchwork_free(struct patchwork *work);

/* Takes over the buffer's bytes, and leaves it zeroed. */
struct source *source_from_buffer(struct buffer *buffer, struct error *error);

/* Appends bytes of a source to a buffer. */
bool source_append_to(struct buffer *out, struct source *source, uint64_t offset, size_t size,
                      struct error *error);
