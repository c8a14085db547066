#include "generators/file_tree.h"
#include "generators/images.h"

static int64_t add_name(struct blob *names, const char *name)
{
    int64_t offset = here(names);
    put_string(names, name);
    return offset;
}

static int64_t name_hash(const char *name)
{
    uint16_t hash = 0;
    for (; *name; name++)
        hash = (uint16_t)(3 * hash + (uint8_t)*name);
    return hash;
}

static void put_rarc_entry(struct blob *entries, struct blob *names, const char *name,
                           int64_t flags, int64_t target, int64_t size)
{
    put(entries, "224444", flags & 2 ? 0xFFFF : here(entries) / 20, name_hash(name),
        flags << 24 | add_name(names, name), target, size, 0);
}

struct blob *write_rarc(enum byte_order order, const struct file *files)
{
    struct blob *folders = blob_new(order);
    struct blob *entries = blob_new(order);
    struct blob *names = blob_new(order);
    struct blob *body = blob_new(order);
    int64_t folder_count;
    for (struct tree_folder *folder = file_tree(files, &folder_count); folder;
         folder = folder->next) {
        int64_t first = here(entries) / 20;
        for (const struct tree_file *file = folder->files; file; file = file->next) {
            bool is_packed = file->data->size > 4 && memcmp(file->data->bytes, "Yaz0", 4) == 0;
            put_rarc_entry(entries, names, file->name, is_packed ? 0x95 : 0x11, here(body),
                           here(file->data));
            put_blob(body, file->data);
            pad_to(body, 0x20);
        }
        for (const struct tree_folder *sub = folder->folders; sub; sub = sub->sibling)
            put_rarc_entry(entries, names, sub->name, 2, sub->number, 16);
        put_rarc_entry(entries, names, ".", 2, folder->number, 16);
        put_rarc_entry(entries, names, "..", 2, folder->number ? folder->parent->number : -1, 16);
        const char *name = folder->number ? folder->name : "archive";
        put(folders, "44224", 0x524F4F54, add_name(names, name), name_hash(name),
            here(entries) / 20 - first, first);
    }
    int64_t entry_count = here(entries) / 20;
    pad_to(folders, 0x20);
    pad_to(entries, 0x20);
    pad_to(names, 0x20);
    int64_t names_at = 0x20 + here(folders) + here(entries);
    int64_t data_at = names_at + here(names);
    struct blob *out = blob_new(order);
    put(out, "44444444", 0x52415243, 0x20 + data_at + here(body), 0x20, data_at, here(body),
        here(body), 0, 0);
    put(out, "444444224", folder_count, 0x20, entry_count, 0x20 + here(folders), here(names),
        names_at, entry_count, 0, 0);
    put_blob(out, folders);
    put_blob(out, entries);
    put_blob(out, names);
    put_blob(out, body);
    return out;
}

static void put_disc_folder(struct blob *nodes, struct blob *names,
                            const struct tree_folder *folder, int64_t parent,
                            const int64_t *offsets)
{
    size_t at = nodes->size;
    put(nodes, "1344", 1, folder->number ? add_name(names, folder->name) : 0, parent, 0);
    for (const struct tree_folder *sub = folder->folders; sub; sub = sub->sibling)
        put_disc_folder(nodes, names, sub, (int64_t)at / 12, offsets);
    for (const struct tree_file *file = folder->files; file; file = file->next)
        put(nodes, "1344", 0, add_name(names, file->name), offsets[file->number], here(file->data));
    patch(nodes, at + 8, 4, here(nodes) / 12);
}

static struct blob *write_disc_table(const struct tree_folder *root, const int64_t *offsets)
{
    struct blob *table = blob_new(BIG);
    struct blob *names = blob_new(BIG);
    put_disc_folder(table, names, root, 0, offsets);
    put_blob(table, names);
    return table;
}

struct blob *write_gamecube_disc(const struct file *files)
{
    int64_t folder_count;
    const struct tree_folder *root = file_tree(files, &folder_count);
    int64_t *offsets = scratch((size_t)count_files(files) + 1, sizeof *offsets);
    int64_t table_size = here(write_disc_table(root, offsets));
    struct blob *out = blob_new(BIG);
    put_text(out, "GLYP01");
    pad_to(out, 0x1C);
    put_number(out, 4, 0xC2339F3D);
    put_text(out, "Glyph Quest");
    pad_to(out, 0x424);
    put(out, "444", 0x440, table_size, table_size);
    pad_to(out, 0x440);
    put_zeros(out, (size_t)table_size);
    for (size_t i = 0; files[i].data; i++) {
        pad_to(out, 4);
        offsets[i] = here(out);
        put_blob(out, files[i].data);
    }
    memcpy(out->bytes + 0x440, write_disc_table(root, offsets)->bytes, (size_t)table_size);
    return out;
}
