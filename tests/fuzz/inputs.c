#include "fuzz/inputs.h"

#include <zlib.h>

#include "generators/packed_images.h"

#define FILE_MARK "\n@@"
#define ZEROS_MARK "\n@0"

enum {
    MARK_SIZE = sizeof FILE_MARK - 1,
    COUNT_SIZE = 3,
    KEPT_ZEROS = 100, /* at the start of a run, where they may be fields */
    MOST_FILES = 32,
    LONGEST_NAME = 1000
};

void bundle_add(struct blob *bundle, struct file file)
{
    put_text(bundle, FILE_MARK);
    put_text(bundle, file.name);
    put_text(bundle, "\n");
    put_blob(bundle, file.data);
}

struct blob *shorten_zeros(const struct blob *bytes)
{
    struct blob *out = blob_new(LITTLE);
    for (size_t at = 0; at < bytes->size;) {
        size_t zeros = 0;
        while (at + zeros < bytes->size && bytes->bytes[at + zeros] == 0)
            zeros++;
        if (zeros > (size_t)2 * KEPT_ZEROS) {
            put_zeros(out, KEPT_ZEROS);
            put_text(out, ZEROS_MARK);
            put_number(out, COUNT_SIZE, (int64_t)zeros - KEPT_ZEROS);
        } else {
            put_bytes(out, bytes->bytes + at, max_u64(zeros, 1));
        }
        at += max_u64(zeros, 1);
    }
    return out;
}

static struct blob *content_of(const uint8_t *data, size_t size)
{
    struct blob *out = blob_of("", 0);
    const uint8_t *at = data + 1;
    const uint8_t *end = data + size;
    const uint8_t *mark;
    while ((mark = memmem(at, (size_t)(end - at), ZEROS_MARK, MARK_SIZE)) &&
           end - mark >= MARK_SIZE + COUNT_SIZE) {
        size_t count = load_u32le(mark + MARK_SIZE - 1) >> 8;
        put_bytes(out, at, (size_t)(mark - at));
        if (out->size + count <= LARGEST_FUZZED_FILE)
            put_zeros(out, count);
        at = mark + MARK_SIZE + COUNT_SIZE;
    }
    put_bytes(out, at, (size_t)(end - at));
    return out;
}

struct blob *with_checksums(struct blob *png)
{
    png->order = BIG;
    for (size_t at = 8; at + 12 <= png->size;) {
        size_t size = load_u32be(png->bytes + at);
        if (size > png->size - at - 12)
            break;
        patch(png, at + 8 + size, 4, (int64_t)crc32(0, png->bytes + at + 4, (uInt)size + 4));
        at += 12 + size;
    }
    return png;
}

static struct file take_file(const uint8_t *at, const uint8_t *end)
{
    struct blob *name = blob_new(LITTLE);
    for (; at < end && *at != '\n' && name->size < LONGEST_NAME; at++)
        put_bytes(name, at, 1);
    put_zeros(name, 1);
    at += at < end;
    struct blob *content = blob_of(at, (size_t)(end - at));
    bool is_png = content->size > 4 && memcmp(at, "\x89PNG", 4) == 0;
    return (struct file){(const char *)name->bytes, is_png ? with_checksums(content) : content};
}

const struct file *bundle_of_input(const uint8_t *data, size_t size)
{
    if (size <= MARK_SIZE || memcmp(data + 1, FILE_MARK, MARK_SIZE) != 0)
        return NULL;
    const struct blob *content = content_of(data, size);
    const uint8_t *at = content->bytes;
    const uint8_t *end = at + content->size;
    struct file *files = scratch(MOST_FILES + 1, sizeof *files);
    for (int count = 0; at && count < MOST_FILES; count++) {
        const uint8_t *start = at + MARK_SIZE;
        at = memmem(start, (size_t)(end - start), FILE_MARK, MARK_SIZE);
        files[count] = take_file(start, at ? at : end);
    }
    return files;
}

struct blob *file_of_input(const uint8_t *data, size_t size)
{
    const struct file *files = bundle_of_input(data, size);
    return files ? write_zip(ZIP_STORED, files) : content_of(data, size);
}
