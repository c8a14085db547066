/*
 * Nintendo RARC (GameCube, Wii), and CRAR, its little-endian twin: folders with runs of entries.
 * The layout is in docs/layouts/nintendo-archives.md.
 */
#include "formats/nintendo/rarc.h"

#include "formats/folder_walk.h"
#include "formats/stored_name.h"

enum {
    COUNTS_AT = 0x20,
    ENTRY_COUNT_AT = 0x28,
    FOLDER_SIZE = 16,
    FOLDER_ENTRY_COUNT = 0x0A,
    ENTRY_SIZE = 20
};

struct rarc {
    struct reader *in;
    struct reader names;
    struct folder_walk walk;
    struct buffer name;
    uint64_t data_at;
    uint32_t folder_count;
    uint64_t folders_at;
    uint32_t entry_count;
    uint64_t entries_at;
    uint64_t names_at;
};

static bool probe(struct reader *in, const char *file_name)
{
    (void)file_name;
    in->big_endian = reader_has_tag(in, 0, "RARC");
    if (!in->big_endian && !reader_has_tag(in, 0, "CRAR"))
        return false;
    reader_skip(in, 4); /* the file size */
    if (read_u32(in) != RARC_ORIGIN)
        return false;
    reader_seek(in, RARC_DATA_SIZE);
    bool has_data = read_u32(in) > 0;
    reader_seek(in, ENTRY_COUNT_AT);
    bool has_only_dots = read_u32(in) <= 2; /* the root's `.` and `..` */
    return has_data || !has_only_dots || !reader_ok(in);
}

static bool is_self_or_parent(const struct buffer *name)
{
    return name->size > 0 && name->size <= 2 && memcmp(name->bytes, "..", name->size) == 0;
}

static bool read_entry(struct rarc *rarc, uint64_t at, uint32_t folder)
{
    struct reader *in = rarc->in;
    if (!folder_walk_visit(&rarc->walk, at))
        return false;
    reader_seek(in, at + RARC_ENTRY_FLAGS);
    uint32_t flags_and_name = read_u32(in);
    uint32_t target = read_u32(in);
    uint32_t size = read_u32(in);
    if (!reader_check(in, "the entry table"))
        return false;
    read_name_at(&rarc->names, rarc->names_at + (flags_and_name & 0xFFFFFF), &rarc->name);
    if (!(flags_and_name >> 24 & RARC_FOLDER)) {
        struct member member = {
            .offset = rarc->data_at + target, .size = size, .record = at, .folder = folder};
        folder_walk_add_file(&rarc->walk, member, raw_name_of(&rarc->name));
    } else if (!is_self_or_parent(&rarc->name)) {
        folder_walk_add_folder(&rarc->walk, (struct waiting_folder){.at = target, .item = folder},
                               raw_name_of(&rarc->name));
    }
    return true;
}

static void read_folder(struct rarc *rarc, struct waiting_folder folder)
{
    struct reader *in = rarc->in;
    if (folder.at >= rarc->folder_count) {
        fail_damaged(in->error, rarc->folders_at, "folder %ju is needed, but there are only %u",
                     (uintmax_t)folder.at, rarc->folder_count);
        return;
    }
    uint64_t at = rarc->folders_at + folder.at * FOLDER_SIZE;
    reader_seek(in, at + FOLDER_ENTRY_COUNT);
    uint32_t count = read_u16(in);
    uint64_t first = read_u32(in);
    if (!reader_check(in, "the folder table"))
        return;
    for (uint64_t number = first; number < first + count; number++) {
        if (number >= rarc->entry_count) {
            fail_damaged(in->error, at, "a folder needs entry %ju, but there are only %u",
                         (uintmax_t)number, rarc->entry_count);
            return;
        }
        if (!read_entry(rarc, rarc->entries_at + number * ENTRY_SIZE, folder.item))
            return;
    }
}

static uint64_t read_pointer(struct reader *in)
{
    return RARC_ORIGIN + (uint64_t)read_u32(in);
}

static void parse(struct parser *parser)
{
    struct reader *in = &parser->in;
    struct rarc rarc = {.in = in, .walk = {.document = parser->document}};
    in->big_endian = reader_has_tag(in, 0, "RARC");
    reader_seek(in, RARC_DATA_POINTER);
    rarc.data_at = read_pointer(in);
    reader_seek(in, COUNTS_AT);
    rarc.folder_count = read_u32(in);
    rarc.folders_at = read_pointer(in);
    rarc.entry_count = read_u32(in);
    rarc.entries_at = read_pointer(in);
    reader_skip(in, 4); /* the size of the names */
    rarc.names_at = read_pointer(in);
    if (!reader_check(in, "the header"))
        return;
    field_text(&parser->document->details, "byte_order", in->big_endian ? "big" : "little");
    reader_init(&rarc.names, in->source, in->error);
    folder_walk_start(&rarc.walk, 0, 0);
    for (struct waiting_folder folder; folder_walk_next(&rarc.walk, &folder);)
        read_folder(&rarc, folder);
    folder_walk_free(&rarc.walk);
    buffer_free(&rarc.name);
}

const struct format format_nintendo_rarc = {
    .name = "Nintendo RARC",
    .kind = DOCUMENT_ARCHIVE,
    .probe = probe,
    .parse = parse,
    .rebuild_archive = rarc_rebuild,
};
