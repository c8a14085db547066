/*
 * A GameCube disc: a header, and the node table of a U8.
 * The layout is in docs/layouts/images.md.
 */
#include "formats/nintendo/node_table.h"

enum {
    HEADER_SIZE = 0x440,
    WII_HEADER_SIZE = 0x100,
    DISC_ID_SIZE = 6,
    MAGIC_AT = 0x1C,
    TITLE_AT = 0x20,
    TITLE_SIZE = 0x40,
    TABLE_POINTER = 0x424,
    SMALLEST_TABLE = 2 * NODE_SIZE /* the root and one file */
};

/*
 * Homebrew has the header without files, and may be ISO 9660 as well. An unpacked disc has the
 * header as a file of its own.
 */
static bool probe(struct reader *in, const char *file_name)
{
    (void)file_name;
    if (!reader_has_tag(in, MAGIC_AT, "\xC2\x33\x9F\x3D") || reader_ends_at(in, HEADER_SIZE) ||
        reader_ends_at(in, WII_HEADER_SIZE))
        return false;
    in->big_endian = true;
    reader_seek(in, TABLE_POINTER);
    uint32_t offset = read_u32(in);
    uint32_t size = read_u32(in);
    if (!reader_ok(in))
        return true;
    if (offset == 0 || size < SMALLEST_TABLE)
        return false;
    reader_seek(in, (uint64_t)offset + ROOT_NODE_COUNT);
    return read_u32(in) > 1 || !reader_ok(in);
}

static void parse(struct parser *parser)
{
    struct reader *in = &parser->in;
    struct document *document = parser->document;
    in->big_endian = true;
    field_text(&document->details, "game_code",
               document_quote(document, read_span(in, DISC_ID_SIZE), DISC_ID_SIZE));
    reader_seek(in, TITLE_AT);
    field_text(&document->details, "title",
               document_quote(document, read_span(in, TITLE_SIZE), TITLE_SIZE));
    node_table_read(parser, TABLE_POINTER, NAMES_IN_SHIFT_JIS);
}

const struct format format_gamecube_disc = {
    .name = "GameCube disc",
    .kind = DOCUMENT_ARCHIVE,
    .probe = probe,
    .parse = parse,
    .takes_loose_files = true,
};
