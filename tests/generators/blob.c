#include "generators/blob.h"

#include <err.h>
#include <ftw.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>

#include "base/hash.h"

static struct blob *newest;

struct blob *blob_new(enum byte_order order)
{
    struct blob *blob = malloc(sizeof *blob);
    if (!blob)
        abort();
    *blob = (struct blob){.order = order, .older = newest};
    put_zeros(blob, 0);
    return newest = blob;
}

void blobs_free(void)
{
    for (struct blob *older; newest; newest = older) {
        older = newest->older;
        free(newest->bytes);
        free(newest);
    }
}

/* A NUL always follows, so a blob of text is a string too. */
void put_zeros(struct blob *out, size_t count)
{
    if (out->size + count >= out->capacity) {
        out->capacity = max_u64(out->size + count + 1, 2 * out->capacity);
        uint8_t *bytes = realloc(out->bytes, out->capacity);
        if (!bytes)
            abort();
        out->bytes = bytes;
    }
    memset(out->bytes + out->size, 0, count + 1);
    out->size += count;
}

void put_bytes(struct blob *out, const void *bytes, size_t size)
{
    put_zeros(out, size);
    if (size > 0)
        memcpy(out->bytes + out->size - size, bytes, size);
}

struct blob *blob_of(const void *bytes, size_t size)
{
    struct blob *blob = blob_new(LITTLE);
    put_bytes(blob, bytes, size);
    return blob;
}

struct blob *noise(size_t size, uint64_t seed)
{
    struct blob *out = blob_zeros(size);
    for (size_t i = 0; i < size; i++)
        out->bytes[i] = (uint8_t)hash_number(seed, i);
    return out;
}

struct blob *blob_zeros(size_t size)
{
    struct blob *blob = blob_new(LITTLE);
    put_zeros(blob, size);
    return blob;
}

struct blob *blob_hex(const char *digits)
{
    struct blob *blob = blob_new(LITTLE);
    for (; *(digits += strspn(digits, " ")); digits += 2)
        put_number(blob, 1, strtol((char[]){digits[0], digits[1], 0}, NULL, 16));
    return blob;
}

void *scratch(size_t count, size_t item_size)
{
    return blob_zeros(count * item_size)->bytes;
}

void patch(struct blob *out, size_t at, unsigned size, int64_t value)
{
    for (unsigned i = 0; i < size; i++)
        out->bytes[at + (out->order == BIG ? size - 1 - i : i)] =
            (uint8_t)((uint64_t)value >> 8 * i);
}

void put_number(struct blob *out, unsigned size, int64_t value)
{
    put_zeros(out, size);
    patch(out, out->size - size, size, value);
}

void put_numbers(struct blob *out, const char *sizes, const int64_t *values, size_t count)
{
    if (strlen(sizes) != count)
        errx(1, "the sizes %s do not match %zu numbers", sizes, count);
    for (size_t i = 0; i < count; i++)
        put_number(out, (unsigned)(sizes[i] - '0'), values[i]);
}

void put_float(struct blob *out, double value)
{
    float narrow = (float)value;
    uint32_t bits;
    memcpy(&bits, &narrow, sizeof bits);
    put_number(out, 4, bits);
}

void pad_to(struct blob *out, size_t multiple)
{
    put_zeros(out, round_up(out->size, multiple) - out->size);
}

void blob_save(const struct blob *blob, const char *folder, const char *name)
{
    char path[PATH_MAX];
    snprintf(path, sizeof path, "%s/%s", folder, name);
    for (char *slash = path; (slash = strchr(slash + 1, '/'));) {
        *slash = '\0';
        mkdir(path, 0777);
        *slash = '/';
    }
    FILE *file = fopen(path, "we");
    if (!file || fwrite(blob->bytes, 1, blob->size, file) != blob->size || fclose(file) != 0)
        err(1, "cannot write %s", path);
}

static int remove_one(const char *path, const struct stat *status, int kind, struct FTW *walk)
{
    (void)status, (void)kind, (void)walk;
    return remove(path);
}

void remove_tree(const char *path)
{
    nftw(path, remove_one, 16, FTW_DEPTH | FTW_PHYS);
}
