#include <unistr.h>

#include "writers/archives.h"

struct blob *write_sarc(enum byte_order order, const struct file *files)
{
    struct blob *out = blob_new(order);
    struct blob *names = blob_new(order);
    struct blob *body = blob_new(order);
    put_text(out, "SARC");
    put(out, "224422", 0x14, 0xFEFF, 0, 0, 0x100, 0);
    put_text(out, "SFAT");
    put(out, "224", 0x0C, count_files(files), 101);
    for (; files->data; files++) {
        uint32_t hash = files->name ? 0 : 0xC0FFEE;
        for (const char *at = files->name; at && *at; at++)
            hash = hash * 101 + (uint8_t)*at;
        put(out, "4444", hash, files->name ? 1 << 24 | here(names) / 4 : 0, here(body),
            here(body) + here(files->data));
        put_string(names, files->name ? files->name : "");
        pad_to(names, 4);
        put_blob(body, files->data);
        pad_to(body, 4);
    }
    put_text(out, "SFNT");
    put(out, "22", 8, 0);
    put_blob(out, names);
    patch(out, 12, 4, here(out));
    put_blob(out, body);
    patch(out, 8, 4, here(out));
    return out;
}

static void put_node_name(struct blob *names, const char *name, bool is_wide)
{
    size_t size = strlen(name) - (*name && name[strlen(name) - 1] == '/');
    uint16_t units[1024];
    size_t unit_count = COUNT_OF(units);
    if (!is_wide)
        put_bytes(names, name, size);
    else if (u8_to_u16((const uint8_t *)name, size, units, &unit_count))
        for (size_t i = 0; i < unit_count; i++)
            put_number(names, 2, units[i]);
    put_zeros(names, is_wide ? 2 : 1);
}

/* Returns the offset of the data. */
static int64_t put_nodes(struct blob *out, const struct file *files, bool is_wide)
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
    int64_t data_start = here(out);
    for (size_t i = 0; files[i].data; i++) {
        patch(out, table + 12 * (i + 2) + 4, 4, here(out));
        put_blob(out, files[i].data);
    }
    return data_start;
}

struct blob *write_u8(const struct file *files)
{
    struct blob *out = blob_new(BIG);
    put(out, "444488", 0x55AA382D, 0x20, 0, 0, 0, 0);
    int64_t data_start = put_nodes(out, files, false);
    patch(out, 8, 4, data_start - 0x20);
    patch(out, 12, 4, data_start);
    return out;
}

struct blob *write_darc(const struct file *files)
{
    struct blob *out = BLOB("darc");
    put(out, "2244444", 0xFEFF, 0x1C, 0x01000000, 0, 0x1C, 0, 0);
    int64_t data_start = put_nodes(out, files, true);
    patch(out, 0x0C, 4, here(out));
    patch(out, 0x14, 4, data_start - 0x1C);
    patch(out, 0x18, 4, data_start);
    return out;
}
