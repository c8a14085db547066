/*
 * A counted reference to bytes that can be read at any offset, from any thread: a real file, a
 * range of another source, or an unpacked stream.
 */
#pragma once

#include <stdatomic.h>
#include <stddef.h>

#include "base/error.h"

struct source;

/* How far a source's `size` can be trusted. */
enum size_trust {
    SIZE_EXACT,
    SIZE_CLAIMED, /* a header states it; if the data is damaged, less can be read */
    SIZE_UNKNOWN, /* it is a guess, or 0; only source_find_end() tells */
};

/* Where the readable bytes of a source end, and why, if that is too early. */
struct source_end {
    uint64_t size;
    struct error damage;
};

struct source_kind {
    bool (*read)(struct source *source, uint64_t offset, void *bytes, size_t size,
                 struct error *error);
    /* For sources whose size is not exact. These check the range of a read themselves. */
    bool (*find_end)(struct source *source, struct source_end *end, struct error *error);
    void (*destroy)(struct source *source);
};

struct source {
    const struct source_kind *kind;
    atomic_uint references;
    enum size_trust size_trust;
    uint64_t size;
};

/* The size starts as exact. */
void source_init(struct source *source, const struct source_kind *kind, uint64_t size);
struct source *source_retain(struct source *source);
void source_release(struct source *source);

/* Reads exactly `size` bytes, or fails. */
bool source_read(struct source *source, uint64_t offset, void *bytes, size_t size,
                 struct error *error);

/* The same, into memory that the caller frees. */
uint8_t *source_load(struct source *source, uint64_t offset, size_t size, struct error *error);

/* Unpacks a stream if need be. It fails only with a system error: damage is part of the answer. */
bool source_find_end(struct source *source, struct source_end *end, struct error *error);

/* Calls source_find_end(), and returns a new reference to the bytes before that end. */
struct source *source_intact_part(struct source *source, struct source_end *end,
                                  struct error *error);

/* Bytes of `whole`, read in place. The caller has checked that they exist. */
struct source *source_range(struct source *whole, uint64_t offset, uint64_t size,
                            struct error *error);

/* These fail if a source cannot be read. */
bool source_compare(struct source *a, struct source *b, bool *is_same, struct error *error);

/* The same for `size` bytes, which both have at their offsets. */
bool source_compare_ranges(struct source *a, uint64_t a_offset, struct source *b, uint64_t b_offset,
                           uint64_t size, bool *is_same, struct error *error);

/* Like source_compare(), but ignores a few extra bytes at either's end, as archives pad members. */
bool source_compare_unpadded(struct source *a, struct source *b, bool *is_same,
                             struct error *error);
