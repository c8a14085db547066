#include "generators/file_tree.h"
#include "generators/images.h"

struct file_system {
    struct blob *names;
    struct blob *body;
    int64_t *extents; /* a start and an end in the body, for each id */
    int64_t count;
    int64_t unnamed;
};

static void add_data(struct file_system *system, const struct blob *data, size_t alignment)
{
    pad_to(system->body, alignment);
    system->extents[2 * system->count] = here(system->body);
    put_blob(system->body, data);
    system->extents[2 * system->count++ + 1] = here(system->body);
}

static struct file_system lay_out(const struct file *files, size_t alignment)
{
    struct file_system system = {.names = blob_new(LITTLE),
                                 .body = blob_new(LITTLE),
                                 .extents = scratch((size_t)count_files(files) + 1, 16)};
    for (const struct file *file = files; file->data; file++)
        if (!file->name)
            add_data(&system, file->data, alignment);
    system.unnamed = system.count;
    struct blob *lists = blob_new(LITTLE);
    int64_t folder_count;
    for (struct tree_folder *folder = file_tree(files, &folder_count); folder;
         folder = folder->next) {
        put(system.names, "422", 8 * folder_count + here(lists), system.count,
            folder->number ? 0xF000 + folder->parent->number : folder_count);
        for (const struct tree_file *file = folder->files; file; file = file->next) {
            put_number(lists, 1, (int64_t)strlen(file->name));
            put_text(lists, file->name);
            add_data(&system, file->data, alignment);
        }
        for (const struct tree_folder *sub = folder->folders; sub; sub = sub->sibling) {
            put_number(lists, 1, 0x80 + (int64_t)strlen(sub->name));
            put_text(lists, sub->name);
            put_number(lists, 2, 0xF000 + sub->number);
        }
        put_zeros(lists, 1);
    }
    put_blob(system.names, lists);
    pad_to(system.names, 4);
    pad_to(system.body, 4);
    return system;
}

static void put_extents(struct blob *out, const struct file_system *system, int64_t body_at)
{
    for (int64_t i = 0; i < 2 * system->count; i++)
        put_number(out, 4, body_at + system->extents[i]);
}

struct blob *write_narc(const struct file *files)
{
    struct file_system system = lay_out(files, 4);
    struct blob *out = BLOB("NARC");
    put(out, "22422", 0xFFFE, 0x100, 0, 0x10, 3);
    put_text(out, "BTAF");
    put(out, "422", 12 + 8 * system.count, system.count, 0);
    put_extents(out, &system, 0);
    put_text(out, "BTNF");
    put_number(out, 4, 8 + here(system.names));
    put_blob(out, system.names);
    put_text(out, "GMIF");
    put_number(out, 4, 8 + here(system.body));
    put_blob(out, system.body);
    patch(out, 8, 4, here(out));
    return out;
}

struct blob *write_utility(const struct file *files)
{
    struct file_system system = lay_out(files, 4);
    struct blob *out = blob_new(LITTLE);
    put(out, "4444", 0x10, here(system.names), 0x10 + here(system.names), 8 * system.count);
    put_blob(out, system.names);
    put_extents(out, &system, here(out) + 8 * system.count);
    put_blob(out, system.body);
    return out;
}

void seal_ds_rom(struct blob *rom)
{
    uint16_t crc = 0xFFFF;
    for (size_t bit = 0; bit < (size_t)8 * 0x15E; bit++) {
        bool carry = (crc ^ rom->bytes[bit / 8] >> bit % 8) & 1;
        crc = (uint16_t)(crc >> 1 ^ (carry ? 0xA001 : 0));
    }
    patch(rom, 0x15E, 2, crc);
}

static void put_region(struct blob *rom, size_t offset_at, size_t size_at, const struct blob *data)
{
    patch(rom, offset_at, 4, here(rom));
    patch(rom, size_at, 4, here(data));
    put_blob(rom, data);
    pad_to(rom, 4);
}

struct blob *write_ds_rom(const struct file *files)
{
    struct file_system system = lay_out(files, 0x200);
    struct blob *out = BLOB("GLYPH QUEST\0GLYP01");
    pad_to(out, 0x240); /* room for the fields of the DSi */
    put_region(out, 0x20, 0x2C, BLOB("ARM9 code"));
    put_region(out, 0x30, 0x3C, BLOB("ARM7 code"));
    struct blob *overlays = blob_new(LITTLE);
    for (int64_t id = 0; id < system.unnamed; id++)
        put(overlays, "44444444", id, 0x2100000,
            system.extents[2 * id + 1] - system.extents[2 * id], 0, 0, 0, id, 0);
    if (system.unnamed > 0)
        put_region(out, 0x50, 0x54, overlays);
    put_region(out, 0x40, 0x44, system.names);
    struct blob *extents = blob_new(LITTLE);
    put_extents(extents, &system, (int64_t)round_up(out->size + 8 * (size_t)system.count, 0x200));
    put_region(out, 0x48, 0x4C, extents);
    pad_to(out, 0x200);
    put_blob(out, system.body);
    while ((size_t)0x20000 << out->bytes[0x14] < out->size)
        out->bytes[0x14]++;
    patch(out, 0x80, 4, here(out));
    patch(out, 0x84, 4, 0x200);
    patch(out, 0x15C, 2, 0xCF56);
    seal_ds_rom(out);
    return out;
}
