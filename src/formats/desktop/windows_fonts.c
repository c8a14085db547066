/*
 * Windows' bitmap fonts. A FON is a 16-bit program file whose resources are FNT fonts. With one it
 * is that font, and with several an archive of them.
 */
#include "formats/desktop/freetype_font.h"

enum {
    HEADER_POINTER = 0x3C,
    SEGMENT_COUNT = 0x1C,
    RESOURCES_POINTER = 0x24,
    FONT_RESOURCE = 0x8008,
    RESOURCE_SIZE = 12,
    MOST_TYPES = 64,
    LARGEST_SHIFT = 16,
    FNT_TYPE = 66,
    FNT_IS_VECTOR = 1,
    FNT_HEIGHT = 88,
    FNT_FIRST_CODE = 95,
    FNT_HEADER = 118
};

struct resources {
    uint64_t at;
    uint32_t count;
    unsigned shift; /* of their offsets and sizes */
};

/* The size that a bitmap font at this offset states, or 0 if there is none. */
static uint32_t fnt_size(struct reader *in, uint64_t at)
{
    if (!reader_has(in, at, FNT_HEADER))
        return 0;
    reader_seek(in, at);
    const uint8_t *header = read_span(in, FNT_HEADER);
    bool is_font = (load_u16le(header) == 0x200 || load_u16le(header) == 0x300) &&
                   !(header[FNT_TYPE] & FNT_IS_VECTOR) && load_u16le(header + FNT_HEIGHT) > 0 &&
                   header[FNT_FIRST_CODE] <= header[FNT_FIRST_CODE + 1];
    return is_font ? load_u32le(header + 2) : 0;
}

static struct member read_resource(struct reader *in, struct resources fonts, uint32_t number)
{
    reader_seek(in, fonts.at + (uint64_t)number * RESOURCE_SIZE);
    struct member member = {.offset = (uint64_t)read_u16(in) << fonts.shift};
    member.size = fnt_size(in, member.offset);
    return member;
}

/* A program may have fonts too. Only a file without code, or one called so, is a FON. */
static struct resources find_fonts(struct reader *in, const char *file_name)
{
    struct resources none = {0};
    if (!reader_has_tag(in, 0, "MZ"))
        return none;
    reader_seek(in, HEADER_POINTER);
    uint64_t header = read_u32(in);
    if (header >= READER_WINDOW || !reader_has_tag(in, header, "NE"))
        return none;
    reader_seek(in, header + SEGMENT_COUNT);
    if (read_u16(in) > 0 && !has_extension(file_name, ".fon"))
        return none;
    reader_seek(in, header + RESOURCES_POINTER);
    reader_seek(in, header + read_u16(in));
    struct resources fonts = {.shift = read_u16(in)};
    for (int i = 0; i < MOST_TYPES && fonts.shift <= LARGEST_SHIFT; i++) {
        unsigned type = read_u16(in);
        fonts.count = read_u16(in);
        fonts.at = in->position + 4;
        if (type == 0 || !reader_ok(in))
            break;
        if (type == FONT_RESOURCE)
            return read_resource(in, fonts, 0).size > 0 ? fonts : none;
        reader_seek(in, fonts.at + (uint64_t)fonts.count * RESOURCE_SIZE);
    }
    return none;
}

static bool probe_fon(struct reader *in, const char *file_name)
{
    return find_fonts(in, file_name).count == 1;
}

static bool probe_family(struct reader *in, const char *file_name)
{
    return find_fonts(in, file_name).count > 1;
}

static bool probe_fnt(struct reader *in, const char *file_name)
{
    (void)file_name;
    uint32_t size = fnt_size(in, 0);
    return size > 0 && reader_ends_at(in, size);
}

static void parse_font(struct parser *parser)
{
    freetype_parse(parser, "winfonts");
}

static void parse_family(struct parser *parser)
{
    struct resources fonts = find_fonts(&parser->in, parser->file_name);
    parser->document->archive.has_table = true;
    for (uint32_t number = 0; number < fonts.count; number++) {
        struct member member = read_resource(&parser->in, fonts, number);
        if (member.size == 0)
            fail_damaged(parser->in.error, member.offset, "font %u has no valid header", number);
        else if (!archive_add_numbered(parser->document, member, number))
            return;
    }
}

const struct format format_desktop_fon = {
    .name = "Windows FON",
    .kind = DOCUMENT_FONT,
    .probe = probe_fon,
    .parse = parse_font,
};

const struct format format_desktop_fon_family = {
    .name = "Windows FON",
    .kind = DOCUMENT_ARCHIVE,
    .probe = probe_family,
    .parse = parse_family,
};

const struct format format_desktop_fnt = {
    .name = "Windows FNT",
    .kind = DOCUMENT_FONT,
    .probe = probe_fnt,
    .parse = parse_font,
};
