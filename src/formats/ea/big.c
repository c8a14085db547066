/*
 * EA's BIGF, BIG4 and BIGH archives, and their small sibling C0FB.
 * The layout is in docs/layouts/ea.md.
 */
#include "formats/ea/big.h"

enum {
    LONGEST_PATH = 4096,
    SMALL_HEADER = 6,
    CHECKED_ENTRIES = 8
};

static const char *large_variant(struct reader *in)
{
    static const char *const tags[] = {"BIGF", "BIG4", "BIGH"};
    for (size_t i = 0; i < COUNT_OF(tags); i++)
        if (reader_has_tag(in, 0, tags[i]))
            return tags[i];
    return NULL;
}

static bool read_entry(struct reader *in, unsigned field_size, struct member *member,
                       struct buffer *path)
{
    *member = (struct member){.record = in->position};
    member->offset = read_uint(in, field_size);
    member->size = read_uint(in, field_size);
    return read_string(in, path, LONGEST_PATH) && reader_ok(in);
}

static bool has_controls(const struct buffer *path)
{
    for (size_t i = 0; i < path->size; i++)
        if (path->bytes[i] < ' ')
            return true;
    return false;
}

/* Two bytes also occur by chance, so the first entries must make sense. */
static bool is_small_archive(struct reader *in)
{
    if (!reader_has_tag(in, 0, "\xC0\xFB"))
        return false;
    in->big_endian = true;
    uint64_t directory_end = read_u16(in) + 4U;
    unsigned count = read_u16(in);
    bool is_sound = count > 0 ? SMALL_HEADER + count * (2 * BIG_SMALL_FIELD + 1) <= directory_end
                              : in->size == SMALL_HEADER;
    struct buffer path = {0};
    for (unsigned i = 0; is_sound && i < min_u64(count, CHECKED_ENTRIES); i++) {
        struct member member;
        is_sound = read_entry(in, BIG_SMALL_FIELD, &member, &path) &&
                   in->position <= directory_end && !has_controls(&path) &&
                   (member.size == 0 || member.offset >= in->position) &&
                   (i > 0 || member.offset <= max_u64(in->size, directory_end + READER_WINDOW));
    }
    buffer_free(&path);
    return is_sound;
}

static bool probe(struct reader *in, const char *file_name)
{
    (void)file_name;
    return large_variant(in) || is_small_archive(in);
}

static void parse(struct parser *parser)
{
    struct reader *in = &parser->in;
    const char *variant = large_variant(in);
    in->big_endian = true;
    reader_seek(in, variant ? 8 : 4); /* past the signature and a size */
    uint32_t count = variant ? read_u32(in) : read_u16(in);
    reader_skip(in, variant ? 4 : 0); /* the directory's size, which is unreliable */
    if (!reader_check(in, "the header"))
        return;
    parser->document->archive.has_table = true;
    field_text(&parser->document->details, "variant", variant ? variant : "C0FB");
    struct buffer path = {0};
    uint64_t data_start = UINT64_MAX;
    for (uint32_t i = 0; i < count; i++) {
        uint64_t start = in->position;
        struct member member;
        if (start >= data_start) {
            fail_damaged(in->error, start,
                         "the directory runs into the data after %u of %u entries", i, count);
            break;
        }
        if (!read_entry(in, variant ? 4 : BIG_SMALL_FIELD, &member, &path)) {
            reader_check(in, "the directory");
            fail_limit(in->error, start, "a path is longer than the limit of %d bytes",
                       LONGEST_PATH);
            break;
        }
        if (member.size > 0 && member.offset >= in->position)
            data_start = min_u64(data_start, member.offset);
        if (!archive_add_path(parser->document, member, raw_name_of(&path)))
            break;
    }
    buffer_free(&path);
}

const struct format format_ea_big = {
    .name = "EA BIG",
    .kind = DOCUMENT_ARCHIVE,
    .probe = probe,
    .parse = parse,
    .rebuild_archive = big_rebuild,
};
