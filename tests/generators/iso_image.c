#include <ctype.h>

#include "generators/file_tree.h"
#include "generators/images.h"

enum {
    SECTOR = 2048
};

struct place {
    int64_t sector;
    int64_t size;
};

struct iso {
    unsigned style;
    bool is_joliet;        /* the tree that is being written */
    struct place *folders; /* of that tree */
    int64_t *file_sectors;
};

struct record {
    const char *name; /* "" for the folder itself, "\1" for its parent */
    struct place place;
    int64_t flags;
    bool is_root;
};

static void put_both(struct blob *out, unsigned size, int64_t value)
{
    put_number(out, size, value);
    out->order = BIG;
    put_number(out, size, value);
    out->order = LITTLE;
}

static struct blob *write_name(const struct iso *iso, struct record record)
{
    struct blob *name = blob_new(BIG);
    const char *version = record.flags & 2 ? "" : strchr(record.name, '.') ? ";1" : ".;1";
    if ((uint8_t)record.name[0] <= 1) {
        put_bytes(name, record.name, 1);
    } else if (iso->is_joliet) {
        put_utf16(name, record.name);
        put_utf16(name, version);
    } else {
        for (const char *at = record.name; *at; at++)
            put_number(name, 1, toupper((uint8_t)*at));
        put_text(name, version);
    }
    return name;
}

static void put_extra_area(struct blob *out, const struct iso *iso, struct record record)
{
    if (iso->style & ISO_XA) {
        int64_t attributes = record.flags & 2 ? 0x8D : strstr(record.name, ".XA") ? 0x25 : 0x0D;
        put(out, "411", 0, attributes, 0x55);
        put_text(out, "XA");
        put_zeros(out, 6);
    }
    if (!(iso->style & ISO_ROCK_RIDGE) || iso->is_joliet)
        return;
    if (record.is_root)
        put(out, "1111111", 'S', 'P', 7, 1, 0xBE, 0xEF, iso->style & ISO_XA ? 14 : 0);
    if ((uint8_t)record.name[0] > 1) {
        put(out, "11111", 'N', 'M', 5 + (int64_t)strlen(record.name), 1, 0);
        put_text(out, record.name);
    }
}

static struct blob *write_record(const struct iso *iso, struct record record)
{
    const struct blob *name = write_name(iso, record);
    struct blob *out = blob_zeros(2);
    put_both(out, 4, record.place.sector);
    put_both(out, 4, record.place.size);
    put(out, "1114111", 100, 1, 1, 0, record.flags, 0, 0);
    put_both(out, 2, 1);
    put_number(out, 1, here(name));
    put_blob(out, name);
    pad_to(out, 2);
    put_extra_area(out, iso, record);
    pad_to(out, 2);
    patch(out, 0, 1, here(out));
    return out;
}

static void put_record(struct blob *out, const struct iso *iso, struct record record)
{
    const struct blob *bytes = write_record(iso, record);
    if (out->size % SECTOR + bytes->size > SECTOR)
        pad_to(out, SECTOR);
    put_blob(out, bytes);
}

static void put_file_records(struct blob *out, const struct iso *iso, const struct tree_file *file)
{
    struct record record = {file->name, {iso->file_sectors[file->number], here(file->data)}};
    if (iso->style & ISO_IN_PARTS && record.place.size > 0) {
        record.place.sector += (record.place.size - 1) / SECTOR;
        for (; record.place.size > SECTOR; record.place.size -= SECTOR)
            put_record(out, iso,
                       (struct record){file->name, {record.place.sector--, SECTOR}, 0x80});
    }
    put_record(out, iso, record);
}

static void put_folders(struct blob *out, const struct iso *iso, const struct tree_folder *root)
{
    for (const struct tree_folder *folder = root; folder; folder = folder->next) {
        struct place *place = &iso->folders[folder->number];
        place->sector = here(out) / SECTOR;
        put_record(out, iso, (struct record){"", *place, 2, .is_root = folder == root});
        put_record(out, iso, (struct record){"\1", iso->folders[folder->parent->number], 2});
        for (const struct tree_folder *sub = folder->folders; sub; sub = sub->sibling)
            put_record(out, iso, (struct record){sub->name, iso->folders[sub->number], 2});
        for (const struct tree_file *file = folder->files; file; file = file->next)
            put_file_records(out, iso, file);
        pad_to(out, SECTOR);
        place->size = here(out) - place->sector * SECTOR;
    }
}

static void put_descriptor(struct blob *out, const struct iso *iso, int64_t sector_count)
{
    struct blob *sector = blob_new(LITTLE);
    put_number(sector, 1, iso->is_joliet ? 2 : 1);
    put_text(sector, "CD001\1");
    pad_to(sector, 0x28);
    put_text(sector, "GLYPH_QUEST                     ");
    pad_to(sector, 0x50);
    put_both(sector, 4, sector_count);
    put_text(sector, iso->is_joliet ? "%/E" : "");
    pad_to(sector, 0x78);
    put_both(sector, 2, 1);
    put_both(sector, 2, 1);
    put_both(sector, 2, SECTOR);
    pad_to(sector, 0x9C);
    put_blob(sector, write_record(&(struct iso){0}, (struct record){"", iso->folders[0], 2}));
    pad_to(sector, 0x371);
    put_number(sector, 1, 1);
    pad_to(sector, SECTOR);
    put_blob(out, sector);
}

static struct blob *write_tables(const struct iso *trees, const struct tree_folder *root,
                                 int64_t sector_count)
{
    struct blob *out = blob_zeros((size_t)16 * SECTOR);
    size_t tree_count = trees->style & ISO_JOLIET ? 2 : 1;
    for (size_t i = 0; i < tree_count; i++)
        put_descriptor(out, &trees[i], sector_count);
    put_number(out, 1, 255);
    put_text(out, "CD001\1");
    pad_to(out, SECTOR);
    for (size_t i = 0; i < tree_count; i++)
        put_folders(out, &trees[i], root);
    return out;
}

static void put_data(struct blob *out, const struct blob *data, unsigned style)
{
    size_t count = divide_up(data->size, SECTOR);
    for (size_t i = 0; i < count; i++) {
        size_t at = (style & ISO_IN_PARTS ? count - 1 - i : i) * SECTOR;
        put_bytes(out, data->bytes + at, min_u64(SECTOR, data->size - at));
        pad_to(out, SECTOR);
    }
}

/* The tables are written twice: the first time only to learn where everything lies. */
struct blob *write_iso(unsigned style, const struct file *files)
{
    int64_t folder_count;
    const struct tree_folder *root = file_tree(files, &folder_count);
    int64_t *file_sectors = scratch((size_t)count_files(files) + 1, sizeof *file_sectors);
    struct iso trees[2];
    for (size_t i = 0; i < COUNT_OF(trees); i++)
        trees[i] = (struct iso){.style = style,
                                .is_joliet = i == 1,
                                .folders = scratch((size_t)folder_count, sizeof(struct place)),
                                .file_sectors = file_sectors};
    int64_t sector = here(write_tables(trees, root, 0)) / SECTOR;
    for (size_t i = 0; files[i].data; i++) {
        file_sectors[i] = sector;
        sector += (int64_t)divide_up(files[i].data->size, SECTOR);
    }
    struct blob *out = write_tables(trees, root, sector);
    for (; files->data; files++)
        put_data(out, files->data, style);
    return out;
}
