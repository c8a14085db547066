/*
 * NCCH, one part of a 3DS title, shown as its RomFS; and NCSD, a cartridge with up to eight.
 * The layout is in docs/layouts/images.md.
 */
#include "formats/nintendo/romfs.h"

enum {
    HEADER_AREA = 0x4000,
    MAGIC_AT = 0x100,
    SLOTS_AT = 0x120,
    SLOT_COUNT = 8,
    PRODUCT_CODE_AT = 0x150,
    PRODUCT_CODE_SIZE = 16,
    UNIT_SHIFT_AT = 0x18E,
    LARGEST_UNIT_SHIFT = 20,
    FLAGS_AT = 0x18F,
    IS_NOT_ENCRYPTED = 4,
    ROMFS_POINTER = 0x1B0
};

/* An offset and a size, each in the header's unit. */
static struct member read_range(struct reader *in, uint64_t at)
{
    reader_seek(in, UNIT_SHIFT_AT);
    uint64_t unit = (uint64_t)0x200 << min_u64(read_u8(in), LARGEST_UNIT_SHIFT);
    reader_seek(in, at);
    struct member range = {.offset = read_u32(in) * unit};
    range.size = read_u32(in) * unit;
    return range;
}

/* Unpacking tools save a header, and the card's data after it, as a file of its own. */
static bool is_header_alone(const struct reader *in, struct member content)
{
    return in->size <= HEADER_AREA && in->size <= content.offset;
}

static bool probe_ncch(struct reader *in, const char *file_name)
{
    (void)file_name;
    if (!reader_has_tag(in, MAGIC_AT, "NCCH"))
        return false;
    struct member romfs = read_range(in, ROMFS_POINTER);
    return romfs.size > 0 && !is_header_alone(in, romfs) &&
           !romfs_is_empty(in, romfs.offset, romfs.size);
}

/* Some decrypters leave the flag as it was, so the content decides. */
static void parse_ncch(struct parser *parser)
{
    struct reader *in = &parser->in;
    struct document *document = parser->document;
    reader_seek(in, PRODUCT_CODE_AT);
    field_text(&document->details, "game_code",
               document_quote(document, read_span(in, PRODUCT_CODE_SIZE), PRODUCT_CODE_SIZE));
    reader_seek(in, FLAGS_AT);
    bool is_encrypted = !(read_u8(in) & IS_NOT_ENCRYPTED);
    struct member romfs = read_range(in, ROMFS_POINTER);
    reader_seek(in, romfs.offset);
    reader_skip(in, 8); /* its signature, which must be in the file */
    if (!reader_check(in, "the RomFS"))
        return;
    if (romfs_has_hashes(in, romfs.offset))
        romfs_read(parser, romfs.offset);
    else if (is_encrypted)
        fail_unsupported(in->error, romfs.offset,
                         "this 3DS title is encrypted; dump it decrypted, as with GodMode9");
    else
        fail_damaged(in->error, romfs.offset,
                     "the RomFS is marked as decrypted, but its header is missing");
}

static bool probe_ncsd(struct reader *in, const char *file_name)
{
    (void)file_name;
    if (!reader_has_tag(in, MAGIC_AT, "NCSD"))
        return false;
    for (uint64_t slot = 0; slot < SLOT_COUNT; slot++) {
        struct member part = read_range(in, SLOTS_AT + 8 * slot);
        if (part.size > 0 && !is_header_alone(in, part))
            return true;
    }
    return false;
}

static void parse_ncsd(struct parser *parser)
{
    parser->document->archive.has_table = true;
    for (uint32_t slot = 0; slot < SLOT_COUNT; slot++) {
        struct member member = read_range(&parser->in, SLOTS_AT + 8 * slot);
        if (!reader_check(&parser->in, "the header") ||
            (member.size > 0 && !archive_add_numbered(parser->document, member, slot)))
            return;
    }
}

const struct format format_nintendo_ncch = {
    .name = "3DS NCCH",
    .kind = DOCUMENT_ARCHIVE,
    .probe = probe_ncch,
    .parse = parse_ncch,
    .takes_loose_files = true,
};

const struct format format_nintendo_ncsd = {
    .name = "3DS NCSD",
    .kind = DOCUMENT_ARCHIVE,
    .probe = probe_ncsd,
    .parse = parse_ncsd,
    .takes_loose_files = true,
};
