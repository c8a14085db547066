/*
 * The `wwww` container of the first Need for Speed: a table of offsets, without names or sizes.
 * The layout is in docs/layouts/ea.md.
 */
#include "formats/format.h"

enum {
    HEADER_SIZE = 8,
    MOST_PADDING = 4096,
    CHECKED_OFFSETS = 64
};

/* A run of `w` is common in raw pictures and sound, so the table must start as one would. */
static bool probe(struct reader *in, const char *file_name)
{
    (void)file_name;
    if (!reader_has_tag(in, 0, "wwww"))
        return false;
    uint32_t count = read_u32(in);
    uint64_t table_end = HEADER_SIZE + 4 * (uint64_t)count;
    if (count == 0)
        return in->size == HEADER_SIZE;
    uint32_t offset = read_u32(in);
    if (!reader_ok(in) || offset < table_end ||
        offset > max_u64(in->size, table_end + MOST_PADDING))
        return false;
    for (uint32_t i = 1; i < min_u64(count, CHECKED_OFFSETS) && reader_has(in, in->position, 4);
         i++) {
        uint32_t previous = offset;
        offset = read_u32(in);
        if (offset < previous)
            return false;
    }
    return true;
}

static void parse(struct parser *parser)
{
    struct reader *in = &parser->in;
    reader_seek(in, 4);
    uint32_t count = read_u32(in);
    uint64_t start = count ? read_u32(in) : 0;
    parser->document->archive.has_table = true;
    parser->document->archive.is_ordered = true;
    for (uint32_t i = 0; i < count; i++) {
        uint64_t end = i + 1 < count ? read_u32(in) : max_u64(in->size, start);
        if (!reader_check(in, "the offset table"))
            return;
        if (end < start) {
            fail_damaged(in->error, in->position - 4, "member %u starts before member %u", i + 1,
                         i);
            return;
        }
        struct member member = {.offset = start, .size = end - start};
        if (!archive_add_numbered(parser->document, member, i))
            return;
        start = end;
    }
}

const struct format format_ea_wwww = {"EA wwww", DOCUMENT_ARCHIVE, probe, parse};
