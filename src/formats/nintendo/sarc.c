/*
 * Nintendo SARC (3DS, Wii U, Switch): a table of hashes and ranges, then the names.
 * The layout is in docs/layouts/nintendo-archives.md.
 */
#include "formats/nintendo/sarc.h"

enum {
    HEADER_SIZE_AT = 4,
    ENTRY_SIZE = 16,
    NAMES_HEADER = 8,
    LONGEST_PATH = 4096
};

static bool probe(struct reader *in, const char *file_name)
{
    (void)file_name;
    return reader_has_tag(in, 0, "SARC") && reader_take_byte_order(in, SARC_ORDER_MARK);
}

/* A member whose name is absent or unreadable goes by its hash. */
static void read_path(struct reader *names, uint64_t names_at, uint32_t attribute, const char *id,
                      struct buffer *path)
{
    uint64_t start = names_at + 4 * (uint64_t)(attribute & 0xFFFFFF);
    reader_seek(names, start);
    if (attribute != 0) {
        if (read_string(names, path, LONGEST_PATH) && reader_check(names, "a name"))
            return;
        fail_limit(names->error, start, "a path is longer than the limit of %d bytes",
                   LONGEST_PATH);
    }
    path->size = 0;
    buffer_append_string(path, id);
}

static void read_members(struct parser *parser, unsigned count, uint32_t data_at)
{
    struct reader *in = &parser->in;
    struct reader names;
    struct buffer path = {0};
    uint64_t names_at = in->position + (uint64_t)count * ENTRY_SIZE + NAMES_HEADER;
    reader_init(&names, in->source, in->error);
    for (unsigned i = 0; i < count; i++) {
        struct member member = {.record = in->position};
        member.id = document_printf(parser->document, "%08X", read_u32(in));
        uint32_t attribute = read_u32(in);
        uint32_t start = read_u32(in);
        uint32_t end = read_u32(in);
        if (!reader_check(in, "the file table") || !member.id)
            break;
        if (end < start) {
            fail_damaged(in->error, in->position - 8, "member %s ends before it starts", member.id);
            continue;
        }
        member.offset = (uint64_t)data_at + start;
        member.size = end - start;
        read_path(&names, names_at, attribute, member.id, &path);
        if (!archive_add_path(parser->document, member, raw_name_of(&path)))
            break;
    }
    buffer_free(&path);
}

static void parse(struct parser *parser)
{
    struct reader *in = &parser->in;
    reader_take_byte_order(in, SARC_ORDER_MARK);
    reader_seek(in, HEADER_SIZE_AT);
    unsigned table_at = read_u16(in);
    reader_seek(in, SARC_DATA_POINTER);
    uint32_t data_at = read_u32(in);
    if (!reader_check(in, "the header"))
        return;
    if (!reader_has_tag(in, table_at, "SFAT")) {
        fail_damaged(in->error, table_at, "the SFAT block is missing");
        return;
    }
    reader_skip(in, 2); /* this header's size */
    unsigned count = read_u16(in);
    reader_skip(in, 4); /* the hash multiplier */
    if (!reader_check(in, "the SFAT header"))
        return;
    parser->document->archive.has_table = true;
    field_text(&parser->document->details, "byte_order", in->big_endian ? "big" : "little");
    read_members(parser, count, data_at);
}

const struct format format_nintendo_sarc = {
    .name = "Nintendo SARC",
    .kind = DOCUMENT_ARCHIVE,
    .probe = probe,
    .parse = parse,
    .rebuild_archive = sarc_rebuild,
};
