#include <stdlib.h>

#include "generators/archives.h"
#include "generators/packers.h"

static const char label[] = "FONT_Main";

static void put_key(struct blob *out, const char *name, enum retro_pak kind)
{
    char *dot;
    uint64_t id = strtoull(name, &dot, 16);
    put_text(out, dot + 1);
    put_number(out, kind == RETRO_FLAT ? 4 : 8, (int64_t)id);
}

/* In a sectioned PAK, the first bytes make a raw block and the rest a packed one. */
static void put_member(struct blob *body, const struct blob *data, enum retro_pak kind,
                       enum retro_packing packing)
{
    int64_t raw = kind == RETRO_SECTIONED ? (int64_t)min_u64(12, data->size) : 0;
    const struct blob *rest = blob_of(data->bytes + raw, data->size - (size_t)raw);
    const struct blob *packed = packing == RETRO_ZLIB ? pack_zlib(rest) : pack_lzo_segments(rest);
    if (kind == RETRO_SECTIONED) {
        put_text(body, "CMPD");
        put(body, "4134134", 2, 0, raw, raw, 0xC0, here(packed), here(rest));
        put_bytes(body, data->bytes, (size_t)raw);
    } else {
        put_number(body, 4, here(data));
    }
    put_blob(body, packed);
}

static struct blob *write_resources(struct blob *body, int64_t base, enum retro_pak kind,
                                    enum retro_packing packing, const struct file *files)
{
    struct blob *table = blob_new(BIG);
    put_number(table, 4, count_files(files));
    for (; files->data; files++) {
        int64_t start = here(body);
        if (packing == RETRO_STORED)
            put_blob(body, files->data);
        else
            put_member(body, files->data, kind, packing);
        pad_to(body, 32);
        put_number(table, 4, packing != RETRO_STORED);
        put_key(table, files->name, kind);
        put(table, "44", here(body) - start, base + start);
    }
    return table;
}

struct blob *write_retro_pak(enum retro_pak kind, enum retro_packing packing,
                             const struct file *files)
{
    struct blob *out = blob_new(BIG);
    struct blob *body = blob_new(BIG);
    if (kind != RETRO_SECTIONED) {
        put(out, "444", 0x00030005, 0, 1);
        put_key(out, files->name, kind);
        put_number(out, 4, sizeof label - 1);
        put_text(out, label);
        int64_t table_end = here(out) + 4 + count_files(files) * (kind == RETRO_FLAT ? 20 : 24);
        put_blob(out, write_resources(body, (table_end + 31) / 32 * 32, kind, packing, files));
        pad_to(out, 32);
    } else {
        struct blob *resources = write_resources(body, 0, kind, packing, files);
        pad_to(resources, 64);
        put(out, "44", 2, 0x40);
        pad_to(out, 0x40);
        put(out, "4444444", 3, 0x53545247, 64, 0x52534844, here(resources), 0x44415441, here(body));
        pad_to(out, 0x80);
        put_number(out, 4, 1);
        put_string(out, label);
        put_key(out, files->name, kind);
        pad_to(out, 64);
        put_blob(out, resources);
    }
    put_blob(out, body);
    return out;
}
