/*
 * CIA, an installable 3DS title: its contents lie end to end, as its metadata (TMD) lists them.
 * The layout is in docs/layouts/images.md.
 */
#include "formats/format.h"

#define LARGEST_CONTENT ((uint64_t)1 << 40) /* sums stay in range */

enum {
    HEADER_SIZE = 0x2020,
    SECTION_SIZES = 8,
    SECTION_ALIGNMENT = 0x40,
    PRESENCE_BITS = 0x20,
    CONTENT_COUNT = 0x9E,
    RECORDS = 0x9C4,
    RECORD_SIZE = 0x30,
    RECORD_INDEX = 4, /* after the content's id */
    IS_ENCRYPTED = 1,
    NCCH_MAGIC_AT = 0x100
};

struct sections {
    uint64_t metadata_body;
    uint64_t contents;
};

/* Leaves the reader big-endian, as the TMD is. */
static bool find_sections(struct reader *in, struct sections *sections)
{
    uint64_t at = round_up(HEADER_SIZE, SECTION_ALIGNMENT);
    reader_seek(in, SECTION_SIZES);
    at += round_up(read_u32(in), SECTION_ALIGNMENT); /* certificates */
    at += round_up(read_u32(in), SECTION_ALIGNMENT); /* ticket */
    sections->contents = at + round_up(read_u32(in), SECTION_ALIGNMENT);
    in->big_endian = true;
    reader_seek(in, at);
    static const unsigned signature_sizes[] = {0x240, 0x140, 0x80};
    uint32_t signature_kind = read_u32(in) - 0x10003;
    if (signature_kind >= COUNT_OF(signature_sizes))
        return false;
    sections->metadata_body = at + signature_sizes[signature_kind];
    return true;
}

static bool probe(struct reader *in, const char *file_name)
{
    (void)file_name;
    struct sections sections;
    return reader_matches(in, 0, "\x20\x20\0\0\0\0\0\0", 8) && find_sections(in, &sections);
}

static bool is_present(struct reader *header, uint32_t index)
{
    reader_seek(header, PRESENCE_BITS + index / 8);
    return read_u8(header) & 0x80 >> index % 8;
}

static void parse(struct parser *parser)
{
    struct reader *in = &parser->in;
    struct reader other;
    struct sections sections;
    if (!find_sections(in, &sections)) {
        fail_damaged(in->error, in->position, "the title's metadata is missing");
        return;
    }
    reader_init(&other, in->source, in->error);
    reader_seek(in, sections.metadata_body + CONTENT_COUNT);
    uint32_t count = read_u16(in);
    parser->document->archive.has_table = true;
    uint64_t offset = sections.contents;
    for (uint64_t i = 0; i < count; i++) {
        reader_seek(in, sections.metadata_body + RECORDS + i * RECORD_SIZE + RECORD_INDEX);
        uint32_t index = read_u16(in);
        uint32_t flags = read_u16(in);
        struct member member = {.offset = offset,
                                .size = min_u64(read_uint(in, 8), LARGEST_CONTENT)};
        if (!reader_ok(in))
            break;
        if (!is_present(&other, index))
            continue;
        /* Some decrypters leave the flag as it was. */
        if (flags & IS_ENCRYPTED && !reader_has_tag(&other, offset + NCCH_MAGIC_AT, "NCCH"))
            fail_unsupported(in->error, offset,
                             "content %u of this 3DS title is encrypted; dump it decrypted, as "
                             "with GodMode9",
                             index);
        if (!archive_add_numbered(parser->document, member, index))
            return;
        offset += member.size;
    }
    reader_check(in, "the title's metadata");
}

const struct format format_nintendo_cia = {
    .name = "3DS CIA",
    .kind = DOCUMENT_ARCHIVE,
    .probe = probe,
    .parse = parse,
    .takes_loose_files = true,
};
