#include <libdeflate.h>

#include "generators/packed_images.h"

static const struct blob *deflated(struct libdeflate_compressor *compressor,
                                   const struct blob *data)
{
    struct blob *out = blob_zeros(libdeflate_deflate_compress_bound(compressor, data->size));
    out->size =
        libdeflate_deflate_compress(compressor, data->bytes, data->size, out->bytes, out->size);
    return out;
}

/* The fields that a member's two headers share, up to the size of its name. */
static void put_description(struct blob *out, unsigned style, const struct file *file,
                            const struct blob *stored)
{
    put(out, "222224", style & ZIP_64 ? 45 : 20, 0, style & ZIP_DEFLATED ? 8 : 0, 0, 0x21,
        libdeflate_crc32(0, file->data->bytes, file->data->size));
    put(out, "442", style & ZIP_64 ? -1 : here(stored), style & ZIP_64 ? -1 : here(file->data),
        (int64_t)strlen(file->name));
}

static void put_member(struct blob *out, struct blob *directory, unsigned style,
                       const struct file *file, const struct blob *stored)
{
    bool is_64 = style & ZIP_64;
    put_text(directory, "PK\1\2");
    put_number(directory, 2, 45);
    put_description(directory, style, file, stored);
    put(directory, "222244", is_64 ? 28 : 0, 0, 0, 0, 0, is_64 ? -1 : here(out));
    put_text(directory, file->name);
    if (is_64)
        put(directory, "22888", 1, 24, here(file->data), here(stored), here(out));
    put_text(out, "PK\3\4");
    put_description(out, style, file, stored);
    put_number(out, 2, is_64 ? 20 : 0);
    put_text(out, file->name);
    if (is_64)
        put(out, "2288", 1, 16, here(file->data), here(stored));
    put_blob(out, stored);
}

struct blob *write_zip(unsigned style, const struct file *files)
{
    struct libdeflate_compressor *compressor = libdeflate_alloc_compressor(1);
    struct blob *out = blob_new(LITTLE);
    struct blob *directory = blob_new(LITTLE);
    for (const struct file *file = files; file->data; file++)
        put_member(out, directory, style, file,
                   style & ZIP_DEFLATED ? deflated(compressor, file->data) : file->data);
    libdeflate_free_compressor(compressor);
    int64_t count = count_files(files);
    int64_t start = here(out);
    put_blob(out, directory);
    if (style & ZIP_64) {
        int64_t end_at = here(out);
        put_text(out, "PK\6\6");
        put(out, "822448888", 44, 45, 45, 0, 0, count, count, here(directory), start);
        put_text(out, "PK\6\7");
        put(out, "484", 0, end_at, 1);
        count = start = -1;
    }
    put_text(out, "PK\5\6");
    put(out, "2222442", 0, 0, count, count, here(directory), start, 0);
    return out;
}
