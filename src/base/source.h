/*
 * A counted reference to bytes that can be read at any offset, from any thread: a real file, a
 * range of another source, or an unpacked stream.
 */
#pragma once

#include <stdatomic.h>
#include <stddef.h>

#include "base/error.h"

struct source;

struct source_kind {
    bool (*read)(struct source *source, uint64_t offset, void *bytes, size_t size,
                 struct error *error);
    /* Optional, for sources whose `size` is only a claim; see source_measure(). */
    bool (*measure)(struct source *source, uint64_t *size, struct error *error);
    void (*destroy)(struct source *source);
};

struct source {
    const struct source_kind *kind;
    atomic_uint references;
    uint64_t size;
};

void source_init(struct source *source, const struct source_kind *kind, uint64_t size);
struct source *source_retain(struct source *source);
void source_release(struct source *source);

/* Reads exactly `size` bytes, or fails. */
bool source_read(struct source *source, uint64_t offset, void *bytes, size_t size,
                 struct error *error);

/* The same, into memory that the caller frees. */
uint8_t *source_load(struct source *source, uint64_t offset, size_t size, struct error *error);

/*
 * How many bytes can really be read. A stream that breaks off gives the length of its intact start
 * and still succeeds, with the damage in `error`.
 */
bool source_measure(struct source *source, uint64_t *size, struct error *error);

/* Bytes of `whole`, read in place. The caller has checked that they exist. */
struct source *source_range(struct source *whole, uint64_t offset, uint64_t size,
                            struct error *error);

/*
 * A new reference whose `size` is the measured one. A stream's true size is known only once it is
 * unpacked, and may be less than its header says.
 */
struct source *source_readable_part(struct source *source, struct error *error);
