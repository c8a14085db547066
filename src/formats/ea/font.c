/*
 * EA's FFN fonts: glyph rectangles in one bitmap, with kerning.
 * The layout is in docs/layouts/ea.md.
 */
#include "formats/ea/font.h"

enum {
    GLYPHS_POSITION_AT = 20,
    LONG_RECORDS = 1 << 18,
    ENCODING_SHIFT = 16,
    TELLING_COUNT = 8 /* fewer codes may ascend by chance */
};

static bool probe(struct reader *in, const char *file_name)
{
    (void)file_name;
    bool has_stem = reader_has_tag(in, 0, "FNT") || reader_has_tag(in, 0, "Fnt");
    int platform = has_stem ? read_u8(in) : 0;
    if (platform == 'F' || platform == 'P')
        return true;
    /* Other consoles' fonts are claimed only if their header looks the same. */
    if (platform == 0 || !strchr("SXMG", platform))
        return false;
    reader_seek(in, GLYPHS_POSITION_AT);
    const uint8_t *glyphs_at = read_span(in, 4);
    return load_u32le(glyphs_at) == 32 || load_u32le(glyphs_at) == 128 ||
           load_u32be(glyphs_at) == 32 || load_u32be(glyphs_at) == 128;
}

static void take_encoding(struct font *font, unsigned encoding)
{
    if (encoding == FFN_SHIFT_JIS) {
        font->codepage = "CP932";
        font->encoding = "Shift-JIS";
    } else if (encoding != FFN_UNICODE) {
        font->codepage = "CP1252";
        font->is_encoding_assumed = true;
    }
}

struct ffn_header ffn_read_header(struct reader *in)
{
    struct ffn_header header;
    memcpy(header.magic, read_span(in, sizeof header.magic), sizeof header.magic);
    header.stated_size = read_u32(in);
    header.version = read_u16(in);
    header.count = read_u16(in);
    header.flags = read_u32(in);
    header.centre_x = read_s8(in);
    header.centre_y = read_s8(in);
    header.ascent = read_u8(in);
    header.descent = read_u8(in);
    header.glyphs_at = read_u32(in);
    header.kerning_at = read_u32(in);
    header.bitmap_at = read_u32(in);
    header.encoding = header.flags >> ENCODING_SHIFT & 3;
    header.record_size = header.version >= FFN_LATER_VERSIONS ? 12 : 11;
    if (header.flags & LONG_RECORDS)
        header.record_size = FFN_LONG_RECORD;
    header.pair_size = header.version >= FFN_SHORT_PAIRS_SINCE ? 4 : 8;
    return header;
}

static void describe(struct document *document, const struct ffn_header *header)
{
    field_text(&document->details, "magic", document_quote(document, header->magic, 4));
    field_number(&document->details, "stated_size", header->stated_size);
    field_hex(&document->details, "flags", header->flags, 8);
    field_number(&document->details, "centre_x", header->centre_x);
    field_number(&document->details, "centre_y", header->centre_y);
    field_number(&document->details, "ascent", header->ascent);
    field_number(&document->details, "descent", header->descent);
    field_number(&document->details, "record_size", header->record_size);

    struct font *font = &document->font;
    font->version = document_printf(document, "%u", header->version);
    font->line_height = header->ascent + header->descent;
    font->baseline = header->ascent;
    /* The early versions keep the whole line in the ascent. */
    font->has_baseline =
        header->ascent > 0 && (header->version >= FFN_LATER_VERSIONS || header->descent > 0);
    font->sheet_key = "sheet";
    take_encoding(font, header->encoding);
}

static bool decode_sheet(const struct document *document, uint32_t sheet, struct image *image,
                         struct error *error)
{
    (void)sheet;
    return ea_decode_bitmap(document, document->font.pixels.sheet_layout, image, error);
}

/* The engine pads a font's rows to 4 bytes; tools that write fonts may not. */
static void pad_rows(const struct reader *in, struct ea_bitmap *bitmap)
{
    struct texture padded = bitmap->texture;
    if (padded.format->bits != 4 || bitmap->record.is_packed)
        return;
    padded.tiling = tiling_rows(8, 1);
    uint64_t size = EA_RECORD_HEADER + texture_size(&padded);
    if (reader_has(in, bitmap->record.offset, size) &&
        (bitmap->record.link <= 0 || size <= (uint64_t)bitmap->record.link))
        bitmap->texture = padded;
}

/* Returns how many bytes of pixels there are. */
static uint64_t read_bitmap(struct parser *parser, uint32_t offset)
{
    struct document *document = parser->document;
    struct reader *in = &parser->in;
    struct ea_record record;
    struct ea_bitmap *bitmap = document_array(document, 1, sizeof *bitmap);
    if (!bitmap || !ea_read_record(in, offset, &record) ||
        !image_check_size(record.width, record.height, offset, in->error))
        return 0;
    if (!ea_bitmap_format(record.type) || ea_is_ps2_type(record.type))
        return fail_unsupported(in->error, offset, "its bitmap has the unknown type 0x%02X",
                                record.type);
    struct ea_record palette = ea_follow_chain(in, &record).palette;
    *bitmap = ea_plan_bitmap(
        &record, palette.type ? ea_read_palette(document, in, &palette, false) : NULL, false);
    pad_rows(in, bitmap);
    ea_check_link(bitmap, in->error);
    uint64_t needed = texture_size(&bitmap->texture);
    uint64_t present =
        record.is_packed ? needed : reader_available(in, record.offset + EA_RECORD_HEADER, needed);
    if (present < needed)
        fail_damaged(in->error, offset, "the bitmap runs past the end of the file (%ju bytes)",
                     (uintmax_t)in->size);
    struct image_shape shape = ea_bitmap_shape(bitmap);
    document->font.pixels = (struct font_pixels){
        .layout = shape.layout,
        .colour_count = shape.colour_count,
        .is_alpha_only =
            ea_bitmap_format(record.type)->layout == LAYOUT_INDEXED && !bitmap->palette,
        .decode_sheet = decode_sheet,
        .sheet_layout = bitmap,
        .sheet_width = shape.width,
        .sheet_height = shape.height,
        .atlas_count = present == needed,
    };
    field_text(&document->details, "sheet_format", bitmap->texture.format->name);
    field_number(&document->details, "sheet_width", record.width);
    field_number(&document->details, "sheet_height", record.height);
    return present;
}

static struct glyph read_glyph(struct reader *in, unsigned record_size)
{
    struct glyph glyph = {0};
    glyph.code = read_u16(in);
    glyph.width = read_u8(in);
    glyph.height = read_u8(in);
    glyph.x = read_u16(in);
    glyph.y = read_u16(in);
    glyph.advance = read_s8(in);
    glyph.left = read_s8(in);
    glyph.top = read_s8(in);
    /* The count and index of its kerning pairs, as far as the record has them. */
    reader_skip(in, record_size == FFN_LONG_RECORD ? 3 : record_size - 11);
    if (record_size == FFN_LONG_RECORD)
        glyph.advance = read_s16(in);
    return glyph;
}

static void read_glyphs(struct parser *parser, const struct ffn_header *header,
                        uint64_t pixel_bytes)
{
    const struct ea_bitmap *bitmap = parser->document->font.pixels.sheet_layout;
    struct reader *in = &parser->in;
    reader_seek(in, header->glyphs_at);
    for (uint32_t i = 0; i < header->count; i++) {
        struct glyph glyph = read_glyph(in, header->record_size);
        glyph.index = i;
        if (!reader_check(in, "the glyph table"))
            return;
        if (bitmap && glyph_has_pixels(&glyph)) {
            bool is_outside = (uint32_t)glyph.x >= bitmap->record.width ||
                              (uint32_t)glyph.y >= bitmap->record.height;
            if (is_outside)
                fail_damaged(in->error, in->position - header->record_size,
                             "glyph %04X lies outside the bitmap", glyph.code);
            glyph.is_damaged = is_outside || !texture_holds_rows(&bitmap->texture, pixel_bytes,
                                                                 glyph.y, (uint32_t)glyph.height);
        }
        if (!font_add_glyph(parser->document, glyph))
            return;
    }
}

/* A short pair has only the low byte of its second code. The glyph that owns it has the rest. */
static void complete_second_codes(struct parser *parser, const struct ffn_header *header)
{
    struct font *font = &parser->document->font;
    struct reader *in = &parser->in;
    uint32_t first = 0;
    for (uint32_t i = 0; i < font->glyph_count && header->record_size >= 12; i++) {
        reader_seek(in, header->glyphs_at + (uint64_t)i * header->record_size + OWNED_COUNT_AT);
        uint32_t count = read_u8(in);
        if (header->record_size == FFN_LONG_RECORD)
            first = read_u16(in);
        for (uint32_t at = first; at < min_u64(first + count, font->pair_count); at++)
            if (font->pairs[at].second == (font->glyphs[i].code & 0xFF))
                font->pairs[at].second = font->glyphs[i].code;
        first += count;
    }
}

static void read_kerning(struct parser *parser, const struct ffn_header *header)
{
    struct reader *in = &parser->in;
    bool is_short = header->version >= FFN_SHORT_PAIRS_SINCE;
    reader_seek(in, header->kerning_at);
    uint32_t count = read_u32(in);
    for (uint32_t i = 0; i < count; i++) {
        uint32_t first = read_u16(in);
        uint32_t second = is_short ? 0 : read_u16(in);
        int adjust = read_s8(in);
        if (is_short)
            second = read_u8(in);
        else
            reader_skip(in, 3); /* padding */
        if (!reader_ok(in) || !font_add_pair(parser->document, first, second, adjust))
            break;
    }
    reader_check(in, "the kerning table");
    if (is_short)
        complete_second_codes(parser, header);
}

static bool codes_ascend(struct reader *in, const struct ffn_header *header, unsigned record_size)
{
    int last = -1;
    for (uint64_t i = 0; i < header->count; i++) {
        uint64_t at = header->glyphs_at + i * record_size;
        reader_seek(in, at);
        int code = reader_has(in, at, 2) ? read_u16(in) : -1;
        if (code <= last)
            return false;
        last = code;
    }
    return true;
}

static void check_room(struct reader *in, const struct ffn_header *header, uint64_t start,
                       uint64_t size, const char *what)
{
    const uint32_t parts[] = {header->glyphs_at, header->kerning_at, header->bitmap_at};
    for (size_t i = 0; i < COUNT_OF(parts); i++)
        if (parts[i] > start && parts[i] < start + size)
            fail_damaged(in->error, parts[i], "%s of %ju bytes runs into the next part", what,
                         (uintmax_t)size);
}

/* The version and a flag imply the size of a record. The table must bear that out. */
static void check_records(struct reader *in, const struct ffn_header *header)
{
    static const unsigned sizes[] = {11, 12, FFN_LONG_RECORD};
    bool is_in_doubt = !codes_ascend(in, header, header->record_size);
    for (size_t i = 0; is_in_doubt && header->count >= TELLING_COUNT && i < COUNT_OF(sizes); i++)
        if (codes_ascend(in, header, sizes[i]))
            fail_unsupported(
                in->error, header->glyphs_at,
                "its records take %u bytes, not the %u that its version and flags imply", sizes[i],
                header->record_size);
    check_room(in, header, header->glyphs_at, (uint64_t)header->count * header->record_size,
               "the glyph table");
}

/* Other readers take the advance of version 101 for a bearing, which is far less than a width. */
static void check_advances(struct document *document)
{
    int64_t widths = 0;
    int64_t advances = 0;
    for (uint32_t i = 0; i < document->font.glyph_count; i++) {
        widths += document->font.glyphs[i].width;
        advances += document->font.glyphs[i].width > 0 ? document->font.glyphs[i].advance : 0;
    }
    if (2 * advances < widths)
        fail_unsupported(&document->error, NO_OFFSET,
                         "its advances are far below its widths, so it is an unknown variant of "
                         "version 101, whose advances are shown wrongly");
}

static void parse(struct parser *parser)
{
    struct reader *in = &parser->in;
    struct ffn_header header = ffn_read_header(in);
    describe(parser->document, &header);
    if (header.glyphs_at == 32U << 24 || header.glyphs_at == 128U << 24) {
        fail_unsupported(in->error, GLYPHS_POSITION_AT, "it is a big-endian console font");
        return;
    }
    if (!reader_check(in, "the header"))
        return;
    check_records(in, &header);
    read_glyphs(parser, &header, read_bitmap(parser, header.bitmap_at));
    if (header.version == 101)
        check_advances(parser->document);
    if (header.kerning_at == 0)
        return;
    read_kerning(parser, &header);
    check_room(in, &header, header.kerning_at,
               4 + (uint64_t)parser->document->font.pair_count * header.pair_size,
               "the kerning table");
}

const struct format format_ea_font = {
    .name = "EA FFN",
    .kind = DOCUMENT_FONT,
    .probe = probe,
    .parse = parse,
    .rebuild_font = ffn_rebuild,
    .capacity = {.last_code = UINT16_MAX, .tallest_line = INT16_MAX, .has_kerning = true},
};
