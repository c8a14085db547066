/*
 * Nintendo U8 (Wii) and DARC (3DS): the same table of nodes, under two headers.
 * The layout is in docs/layouts/nintendo-archives.md.
 */
#include "formats/nintendo/node_table.h"

static bool probe_u8(struct reader *in, const char *file_name)
{
    (void)file_name;
    return reader_has_tag(in, 0, "\x55\xAA\x38\x2D");
}

static void parse_u8(struct parser *parser)
{
    parser->in.big_endian = true;
    node_table_read(parser, U8_TABLE_POINTER, NAMES_AS_STORED);
}

static bool probe_darc(struct reader *in, const char *file_name)
{
    (void)file_name;
    return reader_has_tag(in, 0, "darc") && reader_take_byte_order(in, DARC_ORDER_MARK);
}

static void parse_darc(struct parser *parser)
{
    reader_take_byte_order(&parser->in, DARC_ORDER_MARK);
    node_table_read(parser, DARC_TABLE_POINTER, NAMES_IN_UTF16);
}

const struct format format_nintendo_u8 = {
    .name = "Nintendo U8",
    .kind = DOCUMENT_ARCHIVE,
    .probe = probe_u8,
    .parse = parse_u8,
    .rebuild_archive = u8_rebuild,
};

const struct format format_nintendo_darc = {
    .name = "Nintendo DARC",
    .kind = DOCUMENT_ARCHIVE,
    .probe = probe_darc,
    .parse = parse_darc,
    .rebuild_archive = darc_rebuild,
};
