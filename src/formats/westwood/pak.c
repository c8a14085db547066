/*
 * Westwood PAK (Dune II, Kyrandia): offsets and names up to the first member, and no signature.
 * The layout is in docs/layouts/westwood.md.
 */
#include "formats/westwood/pak.h"

#include "base/limits.h"

enum {
    SMALLEST_DIRECTORY = 6,
    LARGEST_DIRECTORY = 4 << 20,
    LARGEST_SECOND_OFFSET = 1 << 20 /* in a file that is cut short */
};

struct walk {
    struct reader *in;
    uint64_t data_start;
    uint64_t offset; /* of the current entry; after the last, where the data ends */
    uint64_t record; /* of the current entry */
    struct buffer name;
    bool is_bad;
};

static struct walk begin(struct reader *in)
{
    reader_restart(in);
    const uint8_t *first = read_span(in, 4);
    in->big_endian = westwood_pak_is_big_endian(first, in->size);
    struct walk walk = {.in = in,
                        .data_start = in->big_endian ? load_u32be(first) : load_u32le(first)};
    walk.offset = walk.data_start;
    walk.is_bad = walk.data_start < SMALLEST_DIRECTORY ||
                  walk.data_start > min_u64(in->size, LARGEST_DIRECTORY);
    reader_seek(in, 0);
    return walk;
}

static bool is_printable(const struct buffer *name)
{
    for (size_t i = 0; i < name->size; i++)
        if (name->bytes[i] < ' ' || name->bytes[i] > '~')
            return false;
    return true;
}

static bool end_directory(struct walk *walk, uint64_t data_end)
{
    walk->is_bad = walk->in->position != walk->data_start || !reader_ok(walk->in);
    walk->offset = max_u64(walk->offset, data_end);
    return false;
}

static bool next_entry(struct walk *walk)
{
    struct reader *in = walk->in;
    if (walk->is_bad)
        return false;
    if (in->position >= walk->data_start)
        return end_directory(walk, in->size);
    walk->record = in->position;
    uint64_t offset = read_u32(in);
    if (offset == 0 || in->position == walk->data_start)
        return end_directory(walk, max_u64(offset, in->size));
    walk->is_bad = offset < walk->offset || !read_string(in, &walk->name, LIMIT_NAME_BYTES) ||
                   !is_printable(&walk->name);
    if (walk->is_bad)
        return false;
    if (walk->name.size == 0) {
        bool has_zero = in->position == walk->data_start || read_u32(in) == 0;
        end_directory(walk, offset);
        walk->is_bad |= !has_zero;
        return false;
    }
    walk->offset = offset;
    return true;
}

/*
 * A count and a list of strings reads as a directory if the count happens to be where a string
 * ends. But its second "offset" is then missing, or is text and so far too large.
 */
static bool has_second_offset(struct reader *in, uint64_t data_start)
{
    reader_seek(in, 4); /* to the first name, which is skipped */
    while (read_u8(in) != 0)
        continue;
    return in->position < data_start && read_u32(in) <= max_u64(in->size, LARGEST_SECOND_OFFSET);
}

static bool probe(struct reader *in, const char *file_name)
{
    struct walk walk = begin(in);
    unsigned count = 0;
    unsigned dotted = 0;
    for (; next_entry(&walk); count++)
        dotted += walk.name.size > 2 && memchr(walk.name.bytes, '.', walk.name.size);
    buffer_free(&walk.name);
    if (walk.is_bad || count == 0)
        return false;
    if (has_extension(file_name, ".pak"))
        return true;
    /* A length and a string start many files; so without the extension, ask for more. */
    bool has_data = walk.offset > walk.data_start;
    return has_data && has_second_offset(in, walk.data_start) &&
           (walk.offset <= in->size ? count > 2 || dotted == count : count > 2 && dotted == count);
}

static void parse(struct parser *parser)
{
    struct walk walk = begin(&parser->in);
    struct buffer name = {0};
    parser->document->archive.has_table = true;
    for (bool has_entry = next_entry(&walk); has_entry;) {
        struct member member = {.offset = walk.offset, .record = walk.record};
        name.size = 0;
        buffer_append(&name, walk.name.bytes, walk.name.size);
        has_entry = next_entry(&walk);
        member.size = walk.offset - member.offset;
        if (!buffer_ok(&name, parser->in.error) ||
            !archive_add_path(parser->document, member, raw_name_of(&name)))
            break;
    }
    if (walk.is_bad)
        fail_damaged(parser->in.error, parser->in.position, "the directory breaks off");
    buffer_free(&name);
    buffer_free(&walk.name);
}

const struct format format_westwood_pak = {
    .name = "Westwood PAK",
    .kind = DOCUMENT_ARCHIVE,
    .probe = probe,
    .parse = parse,
    .rebuild_archive = westwood_pak_rebuild,
};
