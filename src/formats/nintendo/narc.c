/*
 * Nintendo NARC (DS): the DS file system in three blocks.
 * The layout is in docs/layouts/nintendo-archives.md.
 */
#include "formats/nintendo/nitro.h"

enum {
    HEADER_SIZE_AT = 0x0C,
    BLOCK_HEADER = 8,
    USUAL_HEADER = 0x10
};

/* One writer swaps the order mark; the numbers are little-endian all the same. */
static bool probe(struct reader *in, const char *file_name)
{
    (void)file_name;
    if (!reader_has_tag(in, 0, "NARC") || !reader_take_byte_order(in, 4))
        return false;
    bool is_empty = reader_has_tag(in, USUAL_HEADER, "BTAF") &&
                    reader_matches(in, USUAL_HEADER + 4, "\x0C\0\0\0\0\0", 6);
    return !is_empty;
}

static bool enter_block(struct reader *in, uint64_t at, const char *tag, uint32_t *size)
{
    if (!reader_has_tag(in, at, tag))
        return fail_damaged(in->error, at, "the %s block is missing", tag);
    *size = read_u32(in);
    if (!reader_check(in, "a block's header"))
        return false;
    return *size >= BLOCK_HEADER ||
           fail_damaged(in->error, at, "the %s block states a size of %u bytes", tag, *size);
}

bool narc_read_blocks(struct reader *in, struct narc *narc)
{
    struct nitro_tables *tables = &narc->tables;
    uint32_t size = 0;
    reader_seek(in, HEADER_SIZE_AT);
    uint64_t at = read_u16(in);
    if (!reader_check(in, "the header") || !enter_block(in, at, "BTAF", &size))
        return false;
    tables->file_count = read_u16(in);
    tables->extents_at = in->position + 2; /* two spare bytes */
    if (tables->extents_at + (uint64_t)tables->file_count * NITRO_EXTENT_SIZE > at + size)
        return fail_damaged(in->error, at, "the BTAF block is too small for %u files",
                            tables->file_count);
    at += size;
    if (!enter_block(in, at, "BTNF", &size))
        return false;
    tables->names_at = in->position;
    tables->names_size = size - BLOCK_HEADER;
    narc->data_block_at = at + size;
    tables->origin = narc->data_block_at + BLOCK_HEADER;
    return reader_has_tag(in, narc->data_block_at, "GMIF") ||
           fail_damaged(in->error, narc->data_block_at, "the GMIF block is missing");
}

static void parse(struct parser *parser)
{
    struct narc narc;
    if (narc_read_blocks(&parser->in, &narc))
        nitro_read_files(parser, &narc.tables);
}

const struct format format_nintendo_narc = {
    .name = "Nintendo NARC",
    .kind = DOCUMENT_ARCHIVE,
    .probe = probe,
    .parse = parse,
    .rebuild_archive = narc_rebuild,
};
