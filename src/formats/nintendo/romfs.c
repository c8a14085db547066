/*
 * RomFS (3DS): a table of folders and one of files, each entry linked to its next sibling.
 * The layout is in docs/layouts/images.md.
 */
#include "formats/nintendo/romfs.h"

#include "formats/folder_walk.h"
#include "formats/stored_name.h"

#define NO_ENTRY UINT32_MAX
#define LARGEST_EMPTY (64 * KIB)

enum {
    HASH_HEADER = 0x60,
    MASTER_HASH_SIZE = 8,
    BLOCK_SHIFT = 0x4C,
    BARE_HEADER = 0x28,
    FOLDER_LINKS = 8,
    FOLDER_SIZE = 0x18,
    FILE_SIZE = 0x20
};

struct entry_table {
    uint64_t at;
    uint64_t size;
};

struct header {
    struct entry_table folders;
    struct entry_table files;
    uint64_t data_at;
    bool is_packed_tightly; /* each table follows its hash table */
};

struct romfs {
    struct header header;
    struct reader *folders;
    struct reader files;
    struct folder_walk walk;
    struct buffer name;
};

bool romfs_has_hashes(struct reader *in, uint64_t at)
{
    return reader_matches(in, at, "IVFC\0\0\1\0", 8);
}

static uint64_t skip_hashes(struct reader *in, uint64_t at)
{
    if (!romfs_has_hashes(in, at))
        return at;
    reader_seek(in, at + MASTER_HASH_SIZE);
    uint64_t size = HASH_HEADER + (uint64_t)read_u32(in);
    reader_seek(in, at + BLOCK_SHIFT);
    return at + round_up(size, (uint64_t)1 << min_u64(read_u32(in), 32));
}

static struct entry_table read_table(struct reader *in, uint64_t start, struct header *header)
{
    uint64_t hashes_end = read_u32(in);
    hashes_end += read_u32(in);
    struct entry_table table = {.at = start + read_u32(in)};
    table.size = read_u32(in);
    header->is_packed_tightly &= table.at == start + hashes_end;
    return table;
}

static bool read_header(struct reader *in, uint64_t start, struct header *header)
{
    reader_seek(in, start);
    if (read_u32(in) != BARE_HEADER)
        return false;
    header->is_packed_tightly = true;
    header->folders = read_table(in, start, header);
    header->files = read_table(in, start, header);
    header->data_at = start + read_u32(in);
    return reader_ok(in);
}

bool romfs_is_empty(struct reader *in, uint64_t at, uint64_t size)
{
    struct header header;
    return size <= LARGEST_EMPTY && read_header(in, skip_hashes(in, at), &header) &&
           header.files.size == 0;
}

/* Reads the name of the entry that `link` leads to, and leaves the reader at its second field. */
static bool enter(struct romfs *romfs, struct reader *in, struct entry_table table, uint64_t link,
                  uint64_t entry_size)
{
    uint64_t at = table.at + link;
    if (link + entry_size > table.size)
        return fail_damaged(in->error, at, "a link leads outside its table");
    if (!folder_walk_visit(&romfs->walk, at))
        return false;
    reader_seek(in, at + entry_size - 4);
    uint32_t name_size = read_u32(in);
    if (name_size > LONGEST_STORED_NAME)
        return fail_limit(in->error, at, "a name is longer than the limit of %d bytes",
                          LONGEST_STORED_NAME);
    name_from_utf16(&romfs->name, read_span(in, name_size), name_size, false);
    reader_seek(in, at + 4);
    return reader_check(in, "an entry") && buffer_ok(&romfs->name, in->error);
}

static void read_files(struct romfs *romfs, uint32_t link, uint32_t folder)
{
    struct reader *in = &romfs->files;
    while (link != NO_ENTRY && enter(romfs, in, romfs->header.files, link, FILE_SIZE)) {
        link = read_u32(in);
        /* No file is this large, and sums stay in range. */
        const uint64_t largest = (uint64_t)1 << 60;
        struct member member = {.folder = folder};
        member.offset = romfs->header.data_at + min_u64(read_uint(in, 8), largest);
        member.size = min_u64(read_uint(in, 8), largest);
        folder_walk_add_file(&romfs->walk, member, raw_name_of(&romfs->name));
    }
}

static void read_folder(struct romfs *romfs, struct waiting_folder folder)
{
    struct reader *in = romfs->folders;
    reader_seek(in, romfs->header.folders.at + folder.at + FOLDER_LINKS);
    uint32_t link = read_u32(in);
    uint32_t first_file = read_u32(in);
    if (!reader_check(in, "the folder table"))
        return;
    read_files(romfs, first_file, folder.item);
    while (link != NO_ENTRY && enter(romfs, in, romfs->header.folders, link, FOLDER_SIZE)) {
        folder.at = link;
        link = read_u32(in);
        folder_walk_add_folder(&romfs->walk, folder, raw_name_of(&romfs->name));
    }
}

void romfs_read(struct parser *parser, uint64_t at)
{
    struct reader *in = &parser->in;
    struct romfs romfs = {.folders = in, .walk = {.document = parser->document}};
    uint64_t start = skip_hashes(in, at);
    if (!read_header(in, start, &romfs.header)) {
        reader_check(in, "the RomFS header");
        fail_damaged(in->error, start, "the RomFS header is missing");
        return;
    }
    reader_init(&romfs.files, in->source, in->error);
    folder_walk_start(&romfs.walk, 0, 0);
    for (struct waiting_folder folder; folder_walk_next(&romfs.walk, &folder);)
        read_folder(&romfs, folder);
    folder_walk_free(&romfs.walk);
    buffer_free(&romfs.name);
}

static bool probe(struct reader *in, const char *file_name)
{
    (void)file_name;
    if (romfs_has_hashes(in, 0))
        return !romfs_is_empty(in, 0, in->size);
    struct header header;
    return reader_matches(in, 4, "\x28\0\0\0", 4) && read_header(in, 0, &header) &&
           header.is_packed_tightly && header.folders.size >= FOLDER_SIZE && header.files.size > 0;
}

static void parse(struct parser *parser)
{
    romfs_read(parser, 0);
}

const struct format format_nintendo_romfs = {
    .name = "3DS RomFS",
    .kind = DOCUMENT_ARCHIVE,
    .probe = probe,
    .parse = parse,
    .takes_loose_files = true,
};
