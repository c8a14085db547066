/*
 * Windows' bitmap fonts. A FON is a 16-bit program file whose resources are FNT fonts. With one it
 * is that font, and with several an archive of them. The layout is in
 * docs/layouts/desktop-fonts.md.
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
    FNT_FACE = 105,
    FNT_HEADER = 118,
    FNT_LONG_HEADER = 148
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

/* Each entry is a width and the offset of a bitmap. */
struct glyph_table {
    unsigned at;
    unsigned step;
    unsigned first;
    unsigned last;
};

static struct glyph_table glyph_table_of(const uint8_t *header)
{
    bool is_version_3 = load_u16le(header) == 0x300;
    return (struct glyph_table){is_version_3 ? FNT_LONG_HEADER : FNT_HEADER, is_version_3 ? 6 : 4,
                                header[FNT_FIRST_CODE], header[FNT_FIRST_CODE + 1]};
}

/* The header has no signature, so a file with a tail must also point to its face and its first
 * bitmap. */
static bool has_sound_pointers(struct reader *in, uint32_t size)
{
    reader_seek(in, 0);
    const uint8_t *header = read_span(in, FNT_HEADER);
    struct glyph_table table = glyph_table_of(header);
    uint32_t face = load_u32le(header + FNT_FACE);
    uint32_t table_end = table.at + (table.last - table.first + 1) * table.step;
    if (face < table_end || face >= size || !reader_has(in, table.at, table.step))
        return false;
    reader_seek(in, table.at + 2);
    uint32_t bitmap = table.step == 6 ? read_u32(in) : read_u16(in);
    return bitmap >= table_end && bitmap < table_end + 64 && size <= in->size;
}

static bool probe_fnt(struct reader *in, const char *file_name)
{
    (void)file_name;
    uint32_t size = fnt_size(in, 0);
    return size > 0 && (has_sound_pointers(in, size) || reader_ends_at(in, size));
}

static void parse_font(struct parser *parser)
{
    struct reader *in = &parser->in;
    struct freetype_job job = {"winfonts"};
    struct resources fonts = find_fonts(in, parser->file_name);
    uint64_t start = fonts.count > 0 ? read_resource(in, fonts, 0).offset : 0;
    if (fnt_size(in, start) > 0) {
        reader_seek(in, start);
        struct glyph_table table = glyph_table_of(read_span(in, FNT_HEADER));
        for (unsigned code = table.first; code <= table.last; code++)
            job.has_no_width[code] = reader_matches(
                in, start + table.at + (uint64_t)(code - table.first) * table.step, "\0\0", 2);
    }
    freetype_parse(parser, &job);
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
