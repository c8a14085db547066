/*
 * Bytes that writers build and hand to each other. They live until blobs_free(), so that writers
 * can be nested freely: `yaz0(sarc(...))`. Running out of memory ends the program.
 */
#pragma once

#include "base/buffer.h"
#include "base/numbers.h"

enum byte_order {
    LITTLE,
    BIG
};

struct blob {
    uint8_t *bytes;
    size_t size;
    size_t capacity;
    enum byte_order order; /* of the numbers that are put into it */
    struct blob *older;
};

struct blob *blob_new(enum byte_order order);
struct blob *blob_of(const void *bytes, size_t size);
struct blob *blob_zeros(size_t size);
struct blob *noise(size_t size, uint64_t seed);

/* From pairs of hex digits; spaces are ignored. */
struct blob *blob_hex(const char *digits);

#define BLOB(literal) blob_of(literal, sizeof(literal) - 1)

/* Zeroed memory with the life of a blob. */
void *scratch(size_t count, size_t item_size);
void blobs_free(void);

void put_bytes(struct blob *out, const void *bytes, size_t size);
void put_zeros(struct blob *out, size_t count);
void put_number(struct blob *out, unsigned size, int64_t value);
void put_float(struct blob *out, double value);
void pad_to(struct blob *out, size_t multiple);
void patch(struct blob *out, size_t at, unsigned size, int64_t value);

/* A number for each digit of `sizes`: put(out, "142", a, b, c) puts 1, 4 and 2 bytes. */
#define put(out, sizes, ...)                                                                       \
    put_numbers(out, sizes, (const int64_t[]){__VA_ARGS__},                                        \
                COUNT_OF(((const int64_t[]){__VA_ARGS__})))
void put_numbers(struct blob *out, const char *sizes, const int64_t *values, size_t count);

static inline void put_text(struct blob *out, const char *text)
{
    put_bytes(out, text, strlen(text));
}

static inline void put_string(struct blob *out, const char *text)
{
    put_bytes(out, text, strlen(text) + 1);
}

static inline void put_blob(struct blob *out, const struct blob *other)
{
    put_bytes(out, other->bytes, other->size);
}

/* Where the next byte goes, as a number to put or patch. */
static inline int64_t here(const struct blob *out)
{
    return (int64_t)out->size;
}

/* Makes the folders on the way. */
void blob_save(const struct blob *blob, const char *folder, const char *name);

/* Removes a file, or a folder with all in it. It follows no symlink. */
void remove_tree(const char *path);
