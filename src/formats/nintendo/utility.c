/*
 * `dwc/utility.bin`, the Wi-Fi settings of DS games: the DS file system, with no signature.
 * The layout is in docs/layouts/nintendo-archives.md.
 */
#include "formats/nintendo/nitro.h"

enum {
    HEADER_SIZE = 0x10,
    MOST_PADDING = 0x200
};

/* The tables follow each other, and the root's list follows the folders. */
static bool probe(struct reader *in, const char *file_name)
{
    (void)file_name;
    struct nitro_tables tables = nitro_read_pointers(in);
    uint32_t root_list = read_u32(in);
    reader_skip(in, 2); /* the id of the root's first file */
    uint32_t folder_count = read_u16(in);
    uint64_t names_end = tables.names_at + tables.names_size;
    return reader_ok(in) && tables.names_at == HEADER_SIZE && tables.file_count > 0 &&
           tables.extents_at >= names_end && tables.extents_at - names_end < MOST_PADDING &&
           tables.extents_at <= in->size && folder_count > 0 && root_list == 8 * folder_count &&
           root_list < tables.names_size;
}

static void parse(struct parser *parser)
{
    struct nitro_tables tables = nitro_read_pointers(&parser->in);
    if (reader_check(&parser->in, "the header"))
        nitro_read_files(parser, &tables);
}

const struct format format_nintendo_utility = {
    .name = "DS utility.bin",
    .kind = DOCUMENT_ARCHIVE,
    .probe = probe,
    .parse = parse,
    .rebuild_archive = utility_rebuild,
};
