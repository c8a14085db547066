/*
 * Reads the node table of U8, DARC and GameCube discs.
 * The layout is in docs/layouts/nintendo-archives.md.
 */
#include "formats/nintendo/node_table.h"

#include "base/array.h"
#include "base/limits.h"
#include "formats/stored_name.h"

struct open_folder {
    uint32_t end; /* the first node after its contents */
    uint32_t item;
};

struct node_walk {
    struct parser *parser;
    struct reader names;
    uint64_t names_at;
    enum node_names encoding;
    struct buffer name;
    ARRAY(struct open_folder) open_folders;
};

static void read_name(struct node_walk *walk, uint32_t offset)
{
    if (walk->encoding == NAMES_IN_UTF16)
        read_utf16_name_at(&walk->names, walk->names_at + offset, &walk->name);
    else
        read_name_at(&walk->names, walk->names_at + offset, &walk->name);
    if (walk->encoding == NAMES_IN_SHIFT_JIS)
        name_from_shift_jis(&walk->name, walk->names.error);
}

static struct open_folder innermost(const struct node_walk *walk)
{
    return walk->open_folders.items[walk->open_folders.count - 1];
}

static bool read_node(struct node_walk *walk, uint32_t number, uint32_t count)
{
    struct document *document = walk->parser->document;
    struct reader *in = &walk->parser->in;
    uint64_t record = in->position;
    uint32_t type_and_name = read_u32(in);
    uint32_t offset = read_u32(in);
    uint32_t size = read_u32(in);
    if (!reader_check(in, "the node table") || !array_ok(&walk->open_folders, in->error))
        return false;
    while (innermost(walk).end <= number)
        walk->open_folders.count--;
    uint32_t parent = innermost(walk).item;
    read_name(walk, type_and_name & 0xFFFFFF);
    if (type_and_name >> 24 == 0) {
        struct member member = {.offset = offset, .size = size, .record = record, .folder = parent};
        return archive_add_name(document, member, raw_name_of(&walk->name));
    }
    if (size <= number || size > count) {
        fail_damaged(in->error, in->position - 4, "folder %u ends at node %u of %u", number, size,
                     count);
        return true;
    }
    struct open_folder folder = {size, parent};
    if (!directory_enter(document, &folder.item, raw_name_of(&walk->name)))
        return false;
    array_push(&walk->open_folders, folder);
    return true;
}

void node_table_read(struct parser *parser, uint64_t pointer_at, enum node_names names)
{
    struct reader *in = &parser->in;
    reader_seek(in, pointer_at);
    uint64_t start = read_u32(in);
    reader_seek(in, start + ROOT_NODE_COUNT);
    uint32_t count = read_u32(in);
    if (!reader_check(in, "the header"))
        return;
    struct node_walk walk = {
        .parser = parser, .names_at = start + (uint64_t)count * NODE_SIZE, .encoding = names};
    if (walk.names_at > in->size) {
        fail_damaged(in->error, start,
                     "a table of %u nodes runs past the end of the file (%ju bytes)", count,
                     (uintmax_t)in->size);
        return;
    }
    reader_init(&walk.names, in->source, in->error);
    walk.names.big_endian = in->big_endian;
    parser->document->archive.has_table = true;
    array_push(&walk.open_folders, (struct open_folder){count, TOP_FOLDER});
    for (uint32_t number = 1; number < count; number++)
        if (!document_has_room(parser->document, "members", number - 1, LIMIT_MEMBERS,
                               parser->document->fair_share) ||
            !read_node(&walk, number, count))
            break;
    buffer_free(&walk.name);
    array_free(&walk.open_folders);
}
