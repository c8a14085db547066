/* Nintendo U8 (Wii) and DARC (3DS): the same depth-first table of nodes, in two headers. */
#include <stdlib.h>

#include "base/limits.h"
#include "formats/format.h"

enum {
    NODE_SIZE = 12,
    LONGEST_NAME = 1024
};

struct open_folder {
    uint32_t end; /* the first node after its contents */
    uint32_t item;
};

struct table {
    struct parser *parser;
    struct reader names;
    uint64_t names_at;
    bool has_wide_names;
    struct buffer name;
    struct buffer open_folders;
};

/* A lone surrogate is kept as its two bytes, which the name rules then escape. */
static bool read_wide_string(struct reader *in, struct buffer *name)
{
    name->size = 0;
    for (uint32_t unit; (unit = read_u16(in)) != 0;) {
        if (unit >> 10 == 0xD800 >> 10 && reader_has(in, in->position, 2)) {
            uint32_t low = read_u16(in);
            if (low >> 10 == 0xDC00 >> 10)
                unit = 0x10000 + ((unit & 0x3FF) << 10 | (low & 0x3FF));
            else
                reader_seek(in, in->position - 2);
        }
        if (unicode_is_valid(unit))
            unicode_append(name, unit);
        else
            buffer_append(name, (uint8_t[]){(uint8_t)(unit >> 8), (uint8_t)unit}, 2);
        if (name->size > LONGEST_NAME || !buffer_ok(name, in->error))
            return false;
    }
    return true;
}

static void read_name(struct table *table, uint32_t offset)
{
    struct reader *in = &table->names;
    reader_seek(in, table->names_at + offset);
    if (!(table->has_wide_names ? read_wide_string(in, &table->name)
                                : read_string(in, &table->name, LONGEST_NAME)))
        fail_limit(in->error, table->names_at + offset,
                   "a name is longer than the limit of %d bytes", LONGEST_NAME);
    reader_check(in, "a name");
}

static struct open_folder innermost(const struct table *table)
{
    struct open_folder folder;
    memcpy(&folder, table->open_folders.bytes + table->open_folders.size - sizeof folder,
           sizeof folder);
    return folder;
}

static bool read_node(struct table *table, uint32_t number, uint32_t count)
{
    struct document *document = table->parser->document;
    struct reader *in = &table->parser->in;
    uint32_t type_and_name = read_u32(in);
    uint32_t offset = read_u32(in);
    uint32_t size = read_u32(in);
    if (!reader_check(in, "the node table") || !buffer_ok(&table->open_folders, in->error))
        return false;
    while (innermost(table).end <= number)
        table->open_folders.size -= sizeof(struct open_folder);
    uint32_t parent = innermost(table).item;
    read_name(table, type_and_name & 0xFFFFFF);
    if (type_and_name >> 24 == 0)
        return archive_add_name(document,
                                (struct member){.offset = offset, .size = size, .folder = parent},
                                raw_name_of(&table->name));
    if (size <= number || size > count) {
        fail_damaged(in->error, in->position - 4, "folder %u ends at node %u of %u", number, size,
                     count);
        return true;
    }
    struct open_folder folder = {size, parent};
    if (!directory_enter(document, &folder.item, raw_name_of(&table->name)))
        return false;
    buffer_append(&table->open_folders, &folder, sizeof folder);
    return true;
}

static void read_table(struct parser *parser, uint64_t pointer_at, bool has_wide_names)
{
    struct reader *in = &parser->in;
    reader_seek(in, pointer_at);
    uint64_t start = read_u32(in);
    reader_seek(in, start + 8);
    uint32_t count = read_u32(in);
    if (!reader_check(in, "the header"))
        return;
    struct table table = {.parser = parser,
                          .names_at = start + (uint64_t)count * NODE_SIZE,
                          .has_wide_names = has_wide_names};
    if (table.names_at > in->size) {
        fail_damaged(in->error, start,
                     "a table of %u nodes runs past the end of the file (%ju bytes)", count,
                     (uintmax_t)in->size);
        return;
    }
    reader_init(&table.names, in->source, in->error);
    table.names.big_endian = in->big_endian;
    parser->document->archive.has_table = true;
    buffer_append(&table.open_folders, &(struct open_folder){count, TOP_FOLDER},
                  sizeof(struct open_folder));
    for (uint32_t number = 1; number < count; number++)
        if (!document_has_room(parser->document, "members", number - 1, LIMIT_MEMBERS,
                               parser->document->fair_share) ||
            !read_node(&table, number, count))
            break;
    buffer_free(&table.name);
    buffer_free(&table.open_folders);
}

static bool probe_u8(struct reader *in, const char *file_name)
{
    (void)file_name;
    return reader_has_tag(in, 0, "\x55\xAA\x38\x2D");
}

static void parse_u8(struct parser *parser)
{
    parser->in.big_endian = true;
    read_table(parser, 4, false);
}

static bool probe_darc(struct reader *in, const char *file_name)
{
    (void)file_name;
    return reader_has_tag(in, 0, "darc") && reader_take_byte_order(in, 4);
}

static void parse_darc(struct parser *parser)
{
    reader_take_byte_order(&parser->in, 4);
    read_table(parser, 0x10, true);
}

const struct format format_nintendo_u8 = {"Nintendo U8", DOCUMENT_ARCHIVE, probe_u8, parse_u8};
const struct format format_nintendo_darc = {"Nintendo DARC", DOCUMENT_ARCHIVE, probe_darc,
                                            parse_darc};
