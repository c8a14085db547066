/* Reads the DS file system. The layout is in docs/layouts/nintendo-archives.md. */
#include "formats/nintendo/nitro.h"

#include <stdlib.h>

#include "formats/folder_walk.h"

enum {
    FOLDER_SIZE = 8,
    IS_FOLDER = 0x80,
    FOLDER_NUMBER = 0x0FFF
};

struct name_walk {
    const struct nitro_tables *tables;
    struct reader *names;
    struct reader extents;
    struct folder_walk walk;
    bool *is_named; /* by id */
};

struct nitro_tables nitro_read_pointers(struct reader *in)
{
    struct nitro_tables tables = {.names_at = read_u32(in)};
    tables.names_size = read_u32(in);
    tables.extents_at = read_u32(in);
    tables.file_count = read_u32(in) / NITRO_EXTENT_SIZE;
    return tables;
}

static bool read_extent(struct name_walk *listing, uint32_t id, struct member *member)
{
    struct reader *in = &listing->extents;
    member->record = listing->tables->extents_at + (uint64_t)id * NITRO_EXTENT_SIZE;
    reader_seek(in, member->record);
    uint32_t start = read_u32(in);
    uint32_t end = read_u32(in);
    if (end < start)
        return fail_damaged(in->error, member->record, "file %u ends before it starts", id);
    member->offset = listing->tables->origin + start;
    member->size = end - start;
    member->id = document_printf(listing->walk.document, "%u", id);
    return reader_check(in, "the extent table") && member->id;
}

static void add_file(struct name_walk *listing, uint32_t id, uint32_t folder, struct raw_name name)
{
    struct member member = {.folder = folder};
    if (id >= listing->tables->file_count) {
        fail_damaged(listing->names->error, listing->names->position,
                     "a name belongs to file %u, but there are only %u", id,
                     listing->tables->file_count);
        return;
    }
    listing->is_named[id] = true;
    if (read_extent(listing, id, &member))
        folder_walk_add_file(&listing->walk, member, name);
}

static void read_folder(struct name_walk *listing, struct waiting_folder folder)
{
    const struct nitro_tables *tables = listing->tables;
    struct reader *in = listing->names;
    uint64_t end = tables->names_at + tables->names_size;
    reader_seek(in, tables->names_at + folder.at * FOLDER_SIZE);
    uint64_t at = tables->names_at + read_u32(in);
    uint32_t id = read_u16(in);
    if ((folder.at + 1) * FOLDER_SIZE > tables->names_size || at > end) {
        fail_damaged(in->error, tables->names_at, "folder %ju lies outside the name table",
                     (uintmax_t)folder.at);
        return;
    }
    for (reader_seek(in, at); in->position < end;) {
        uint8_t kind = read_u8(in);
        if (kind == 0 || !folder_walk_visit(&listing->walk, in->position - 1))
            return;
        size_t size = kind % IS_FOLDER;
        const uint8_t *text = read_span(in, kind & IS_FOLDER ? size + 2 : size);
        struct raw_name name = {(const char *)text, size};
        if (!reader_ok(in) || in->position > end) {
            fail_damaged(in->error, end, "a name runs past the end of the name table");
            return;
        }
        if (kind & IS_FOLDER) {
            folder.at = load_u16le(text + size) & FOLDER_NUMBER;
            folder_walk_add_folder(&listing->walk, folder, name);
        } else {
            add_file(listing, id++, folder.item, name);
        }
    }
}

static void add_unnamed_files(struct name_walk *listing)
{
    for (uint32_t id = 0; id < listing->tables->file_count && !listing->walk.is_over; id++) {
        struct member member = {0};
        if (!listing->is_named[id] && read_extent(listing, id, &member) &&
            !archive_add_numbered(listing->walk.document, member, id))
            return;
    }
}

static bool check_tables(struct parser *parser, const struct nitro_tables *tables)
{
    struct reader *in = &parser->in;
    reader_seek(in, tables->names_at);
    reader_skip(in, tables->names_size);
    if (!reader_check(in, "the name table"))
        return false;
    reader_seek(in, tables->extents_at);
    reader_skip(in, (uint64_t)tables->file_count * NITRO_EXTENT_SIZE);
    return reader_check(in, "the extent table") &&
           document_has_room(parser->document, "members", max_u64(tables->file_count, 1) - 1,
                             LIMIT_MEMBERS, parser->document->fair_share);
}

void nitro_read_files(struct parser *parser, const struct nitro_tables *tables)
{
    if (!check_tables(parser, tables))
        return;
    struct name_walk listing = {.tables = tables,
                                .names = &parser->in,
                                .walk = {.document = parser->document},
                                .is_named = calloc(tables->file_count + 1, sizeof(bool))};
    if (!listing.is_named) {
        fail_memory(parser->in.error);
        return;
    }
    reader_init(&listing.extents, parser->in.source, parser->in.error);
    folder_walk_start(&listing.walk, 0, 0);
    struct waiting_folder folder;
    while (tables->names_size >= FOLDER_SIZE && folder_walk_next(&listing.walk, &folder))
        read_folder(&listing, folder);
    add_unnamed_files(&listing);
    folder_walk_free(&listing.walk);
    free(listing.is_named);
}
