#include <stdlib.h>

#include "generators/file_tree.h"
#include "generators/images.h"

enum {
    NONE = -1,
    UNIT = 0x200
};

static void put_romfs_name(struct blob *table, const char *name)
{
    struct blob *units = blob_new(LITTLE);
    put_utf16(units, name);
    put_number(table, 4, here(units));
    put_blob(table, units);
    pad_to(table, 4);
}

static void put_romfs_files(struct blob *table, struct blob *body, const struct tree_file *file,
                            int64_t folder_at)
{
    for (; file; file = file->next) {
        size_t at = table->size;
        pad_to(body, 16);
        put(table, "44884", folder_at, NONE, here(body), here(file->data), NONE);
        put_romfs_name(table, file->name);
        put_blob(body, file->data);
        if (file->next)
            patch(table, at + 4, 4, here(table));
    }
}

/* Each hash table has one empty bucket, as no reader here looks a name up. */
struct blob *write_bare_romfs(const struct file *files)
{
    struct blob *folders = blob_new(LITTLE);
    struct blob *entries = blob_new(LITTLE);
    struct blob *body = blob_new(LITTLE);
    int64_t folder_count;
    const struct tree_folder *root = file_tree(files, &folder_count);
    int64_t *places = scratch((size_t)folder_count, sizeof *places);
    for (const struct tree_folder *folder = root; folder; folder = folder->next) {
        places[folder->number] = here(folders);
        put(folders, "44444", places[folder->parent->number], NONE, NONE,
            folder->files ? here(entries) : NONE, NONE);
        put_romfs_name(folders, folder->name);
        put_romfs_files(entries, body, folder->files, places[folder->number]);
    }
    for (const struct tree_folder *folder = root; folder; folder = folder->next) {
        size_t at = (size_t)places[folder->number];
        patch(folders, at + 4, 4, folder->sibling ? places[folder->sibling->number] : NONE);
        patch(folders, at + 8, 4, folder->folders ? places[folder->folders->number] : NONE);
    }
    int64_t files_at = 0x30 + here(folders);
    struct blob *out = blob_new(LITTLE);
    put(out, "44444444444", 0x28, 0x28, 4, 0x2C, here(folders), files_at - 4, 4, files_at,
        here(entries), (int64_t)round_up((size_t)files_at + entries->size, 16), NONE);
    put_blob(out, folders);
    put_number(out, 4, NONE);
    put_blob(out, entries);
    pad_to(out, 16);
    put_blob(out, body);
    return out;
}

struct blob *write_romfs(const struct file *files)
{
    struct blob *out = BLOB("IVFC\0\0\1\0");
    put_number(out, 4, 0x20);
    pad_to(out, 0x4C);
    put_number(out, 4, 8);
    pad_to(out, 0x100);
    put_blob(out, write_bare_romfs(files));
    return out;
}

struct blob *write_3dsx(const struct blob *bare_romfs)
{
    struct blob *out = BLOB("3DSX");
    put_number(out, 2, 0x2C);
    pad_to(out, 0x28);
    put_number(out, 4, 0x40);
    pad_to(out, 0x40);
    put_blob(out, bare_romfs);
    return out;
}

static struct blob *write_header(const char *magic)
{
    struct blob *out = blob_zeros(UNIT);
    memcpy(out->bytes, noise(0x100, 1)->bytes, 0x100);
    memcpy(out->bytes + 0x100, magic, 4);
    return out;
}

static void put_in_units(struct blob *out, size_t pointer_at, const struct blob *data)
{
    patch(out, pointer_at, 4, here(out) / UNIT);
    patch(out, pointer_at + 4, 4, (int64_t)divide_up(data->size, UNIT));
    put_blob(out, data);
    pad_to(out, UNIT);
    patch(out, 0x104, 4, here(out) / UNIT);
}

struct blob *write_ncch(const struct blob *romfs)
{
    struct blob *out = write_header("NCCH");
    memcpy(out->bytes + 0x150, "CTR-P-GLYP", 11);
    out->bytes[0x18F] = 4;
    put_in_units(out, 0x1B0, romfs);
    return out;
}

struct blob *write_ncsd(const struct file *partitions)
{
    struct blob *out = write_header("NCSD");
    for (; partitions->data; partitions++)
        put_in_units(out, 0x120 + 8 * strtoul(partitions->name, NULL, 10), partitions->data);
    return out;
}

struct blob *write_cia(const struct file *contents)
{
    struct blob *metadata = blob_new(BIG);
    put_number(metadata, 4, 0x10004);
    pad_to(metadata, 0x140 + 0x9E);
    put_number(metadata, 2, count_files(contents));
    pad_to(metadata, 0x140 + 0x9C4);
    struct blob *out = blob_zeros(0x2040 + 2 * 0x40);
    for (const struct file *content = contents; content->data; content++) {
        int64_t index = strtol(content->name, NULL, 10);
        put(metadata, "4228", index, index, 0, here(content->data));
        put_zeros(metadata, 0x20);
        out->bytes[0x20 + index / 8] |= (uint8_t)(0x80 >> index % 8);
    }
    patch(out, 0, 4, 0x2020);
    patch(out, 0x08, 4, 0x31); /* certificates */
    patch(out, 0x0C, 4, 0x10); /* ticket */
    patch(out, 0x10, 4, here(metadata));
    put_blob(out, metadata);
    pad_to(out, 0x40);
    for (; contents->data; contents++)
        put_blob(out, contents->data);
    return out;
}
