#include "generators/pictures.h"

struct blob *write_ea_record(int type, int width, int height, const struct blob *data,
                             const struct blob *attachment)
{
    struct blob *out = blob_new(LITTLE);
    put(out, "13222222", type, attachment ? 16 + here(data) : 0, width, height, 1, -2, 30, 40);
    put_blob(out, data);
    if (attachment)
        put_blob(out, attachment);
    return out;
}

struct blob *write_ea_text(const char *text)
{
    struct blob *out = blob_new(LITTLE);
    put(out, "134", 0x6F, 0, (int64_t)strlen(text));
    put_text(out, text);
    return out;
}

struct blob *write_shpi(const char *id, const struct file *entries)
{
    struct blob *out = BLOB("SHPI");
    put(out, "44", 0, count_files(entries));
    put_text(out, id);
    put_zeros(out, 8 * (size_t)count_files(entries));
    for (size_t i = 0; entries[i].data; i++) {
        memcpy(out->bytes + 16 + 8 * i, entries[i].name, strnlen(entries[i].name, 4));
        patch(out, 20 + 8 * i, 4, here(out));
        put_blob(out, entries[i].data);
    }
    patch(out, 4, 4, here(out));
    return out;
}

struct blob *write_shps(const struct file *entries)
{
    struct blob *out = write_shpi("GIMX", entries);
    out->bytes[3] = 'S';
    return out;
}

struct blob *write_txtr(int format, int width, int height, int palette_format,
                        const struct blob *palette, const struct blob *texels)
{
    struct blob *out = blob_new(BIG);
    put(out, "4224", format, width, height, 1);
    if (palette) {
        put(out, "422", palette_format, 1, here(palette) / 2);
        put_blob(out, palette);
    }
    put_blob(out, texels);
    return out;
}
