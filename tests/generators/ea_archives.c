#include "generators/archives.h"

struct blob *write_big(const char *magic, const struct file *files)
{
    struct blob *out = blob_new(BIG);
    struct blob *body = blob_new(BIG);
    unsigned field = magic ? 4 : 3;
    int64_t body_start = magic ? 16 : 6;
    for (const struct file *file = files; file->data; file++)
        body_start += 2 * (int64_t)field + (int64_t)strlen(file->name) + 1;
    if (magic) {
        put_text(out, magic);
        put(out, "444", 0, count_files(files), body_start);
    } else {
        put(out, "222", 0xC0FB, body_start - 4, count_files(files));
    }
    for (const struct file *file = files; file->data; file++) {
        if (file == files || file->data != file[-1].data)
            put_blob(body, file->data);
        put_number(out, field, body_start + here(body) - here(file->data));
        put_number(out, field, here(file->data));
        put_string(out, file->name);
    }
    put_blob(out, body);
    if (magic)
        patch(out, 4, 4, here(out));
    return out;
}

struct blob *write_wwww(const struct file *files)
{
    struct blob *out = BLOB("wwww");
    put_number(out, 4, count_files(files));
    put_zeros(out, 4 * (size_t)count_files(files));
    for (size_t i = 0; files[i].data; i++) {
        patch(out, 8 + 4 * i, 4, here(out));
        put_blob(out, files[i].data);
    }
    return out;
}
