#include <stdlib.h>

#include "generators/file_tree.h"

static bool is_font(const struct blob *data)
{
    return data->size > 4 && memcmp(data->bytes + 1, "FNT", 3) == 0;
}

static int compare_little(const void *a, const void *b)
{
    return compare_u64(load_u32le(a), load_u32le(b));
}

static int compare_big(const void *a, const void *b)
{
    return compare_u64(load_u32be(a), load_u32be(b));
}

struct blob *write_sarc(enum byte_order order, const struct file *files)
{
    struct blob *out = blob_new(order);
    struct blob *names = blob_new(order);
    struct blob *body = blob_new(order);
    size_t alignment = 4;
    put_text(out, "SARC");
    put(out, "224422", 0x14, 0xFEFF, 0, 0, 0x100, 0);
    put_text(out, "SFAT");
    put(out, "224", 0x0C, count_files(files), 101);
    for (; files->data; files++) {
        uint32_t hash = files->name ? 0 : 0xC0FFEE;
        for (const char *at = files->name; at && *at; at++)
            hash = hash * 101 + (uint8_t)*at;
        if (is_font(files->data)) {
            alignment = 0x2000;
            pad_to(body, alignment);
        }
        put(out, "4444", hash, files->name ? 1 << 24 | here(names) / 4 : 0, here(body),
            here(body) + here(files->data));
        put_string(names, files->name ? files->name : "");
        pad_to(names, 4);
        put_blob(body, files->data);
        pad_to(body, 4);
    }
    qsort(out->bytes + 0x20, out->size / 16 - 2, 16, order == BIG ? compare_big : compare_little);
    put_text(out, "SFNT");
    put(out, "22", 8, 0);
    put_blob(out, names);
    pad_to(out, alignment);
    patch(out, 12, 4, here(out));
    put_blob(out, body);
    patch(out, 8, 4, here(out));
    return out;
}

static void put_node_name(struct blob *names, const char *name, bool is_wide)
{
    size_t size = strlen(name) - (*name && name[strlen(name) - 1] == '/');
    const char *bare = memcpy(scratch(size + 1, 1), name, size);
    if (is_wide)
        put_utf16(names, bare);
    else
        put_text(names, bare);
    put_zeros(names, is_wide ? 2 : 1);
}

/* Writes the table's size and the data's offset at `sizes_at`. */
static void put_nodes(struct blob *out, const struct file *files, bool is_wide, size_t sizes_at)
{
    struct blob *names = blob_new(out->order);
    int64_t count = count_files(files) + 2;
    size_t table = out->size;
    for (int64_t i = 0; i < count; i++) {
        const char *name = i < 2 ? (const char *[]){"/", "./"}[i] : files[i - 2].name;
        bool is_folder = *name && name[strlen(name) - 1] == '/';
        put(out, "444", is_folder << 24 | here(names), 0,
            is_folder ? count : here(files[i - 2].data));
        put_node_name(names, name, is_wide);
    }
    put_blob(out, names);
    patch(out, sizes_at, 4, here(out) - (int64_t)table);
    pad_to(out, 0x20);
    patch(out, sizes_at + 4, 4, here(out));
    for (size_t i = 0; files[i].data; i++) {
        pad_to(out, is_wide && is_font(files[i].data) ? 0x80 : 0x20);
        patch(out, table + 12 * (i + 2) + 4, 4, here(out));
        put_blob(out, files[i].data);
    }
}

struct blob *write_u8(const struct file *files)
{
    struct blob *out = blob_new(BIG);
    put(out, "444488", 0x55AA382D, 0x20, 0, 0, 0, 0);
    put_nodes(out, files, false, 8);
    return out;
}

struct blob *write_darc(const struct file *files)
{
    struct blob *out = BLOB("darc");
    put(out, "2244444", 0xFEFF, 0x1C, 0x01000000, 0, 0x1C, 0, 0);
    put_nodes(out, files, true, 0x14);
    patch(out, 0x0C, 4, here(out));
    return out;
}
