/*
 * Nintendo's fonts, from the DS to the Switch: the header and the FINF block.
 * The layout is in docs/layouts/nintendo-fonts.md.
 */
#include "formats/nintendo/font/font.h"

enum {
    DUMP_HEADER = 0x80,
    FIRST_DS_VERSION = 0x0001
};

struct family {
    const char *magic;
    const char *format;
    enum platform platform; /* FFNT is told apart later, by its byte order and its sheets */
};

/* A last letter of A marks a packed font, and U one that the system has loaded. */
static const struct family families[] = {
    {"RTFN", "Nintendo NFTR", PLATFORM_DS},    {"TNFR", "Nintendo RFNT", PLATFORM_WII},
    {"RFNT", "Nintendo RFNT", PLATFORM_WII},   {"RFNA", "Nintendo RFNT", PLATFORM_WII},
    {"RFNU", "Nintendo RFNT", PLATFORM_WII},   {"CFNT", "Nintendo CFNT", PLATFORM_3DS},
    {"CFNA", "Nintendo CFNT", PLATFORM_3DS},   {"CFNU", "Nintendo CFNT", PLATFORM_3DS},
    {"FFNT", "Nintendo FFNT", PLATFORM_WII_U}, {"FFNA", "Nintendo FFNT", PLATFORM_WII_U},
    {"FFNU", "Nintendo FFNT", PLATFORM_WII_U},
};

static const struct family *family_at(struct reader *in, uint64_t offset)
{
    for (size_t i = 0; i < COUNT_OF(families); i++)
        if (reader_has_tag(in, offset, families[i].magic))
            return reader_take_byte_order(in, offset + 4) ? &families[i] : NULL;
    return NULL;
}

/* A dump of the 3DS shared font has a small status and zeros before it; an archive has not. */
static const struct family *find_family(struct reader *in, uint64_t *start)
{
    static const uint8_t zeros[DUMP_HEADER - 12];
    const struct family *family = family_at(in, *start = 0);
    if (family || !reader_matches(in, 1, zeros, 3) || !reader_matches(in, 12, zeros, sizeof zeros))
        return family;
    return family_at(in, *start = DUMP_HEADER);
}

static bool probe(struct reader *in, const char *file_name)
{
    (void)file_name;
    uint64_t start;
    return find_family(in, &start);
}

bool nintendo_has_block(const struct nintendo_font *font, uint64_t offset, const char *tag)
{
    char reversed[] = {tag[3], tag[2], tag[1], tag[0], '\0'};
    return reader_has_tag(&font->parser->in, offset, font->has_reversed_tags ? reversed : tag);
}

struct widths nintendo_read_widths(const struct nintendo_font *font)
{
    struct reader *in = &font->parser->in;
    struct widths widths;
    widths.left = read_s8(in);
    widths.width = read_u8(in);
    widths.advance =
        font->widths_form == WIDTHS_WITHOUT_ADVANCE ? widths.left + widths.width : read_u8(in);
    return widths;
}

/* Returns the offset of the first block. */
static uint64_t read_header(struct nintendo_font *font)
{
    struct document *document = font->parser->document;
    struct reader *in = &font->parser->in;
    bool is_short = font->platform == PLATFORM_DS || font->platform == PLATFORM_WII;
    reader_seek(in, font->start + 6); /* past the magic and the byte order mark */
    unsigned size = is_short ? 0 : read_u16(in);
    uint32_t version = is_short ? read_u16(in) : read_u32(in);
    document->font.version = document_printf(document, "%0*X", is_short ? 4 : 8, version);
    if (font->platform == PLATFORM_DS && version == FIRST_DS_VERSION) {
        font->widths_form = WIDTHS_WITHOUT_ADVANCE;
        document->font.advance_follows_width = true;
        field_text(&document->details, "advances", "inferred as left + width");
    }
    font->stated_size = read_u32(in);
    if (is_short)
        size = read_u16(in);
    font->stated_blocks = read_u16(in);
    return font->start + size;
}

static void take_encoding(struct nintendo_font *font, unsigned encoding)
{
    struct font *model = &font->parser->document->font;
    font->encoding = encoding;
    if (encoding == ENCODING_SHIFT_JIS) {
        model->codepage = "CP932";
        model->encoding = "Shift-JIS";
    } else if (encoding == ENCODING_CP1252) {
        model->codepage = "CP1252";
    } else if (encoding > ENCODING_CP1252) {
        model->is_encoding_assumed = true;
    }
}

static void read_nominal_size(struct reader *in, struct buffer *details)
{
    field_number(details, "height", read_u8(in));
    field_number(details, "width", read_u8(in));
    field_number(details, "ascent", read_u8(in));
}

static bool read_info(struct nintendo_font *font, uint64_t offset, bool is_loaded)
{
    struct document *document = font->parser->document;
    struct reader *in = &font->parser->in;
    if (!nintendo_has_block(font, offset, "FINF"))
        return fail_damaged(in->error, offset, "the FINF block is missing");
    uint32_t size = read_u32(in);
    font->info_offset = offset;
    font->info_size = size;
    field_number(&document->details, "font_type", read_u8(in));
    if (font->has_new_layout)
        read_nominal_size(in, &document->details);
    document->font.line_height = font->has_new_layout ? read_s16(in) : read_u8(in);
    document->font.fallback_index = read_u16(in);
    document->font.has_fallback = true;
    font->default_widths = nintendo_read_widths(font);
    reader_skip(in, 3 - nintendo_widths_size(font)); /* NFTR 0001 has no default advance */
    take_encoding(font, read_u8(in));
    font->pixels_pointer = read_u32(in);
    font->widths_pointer = read_u32(in);
    font->map_pointer = read_u32(in);
    if (!font->has_new_layout && size >= FULL_INFO_SIZE)
        read_nominal_size(in, &document->details);
    field_number(&document->details, "fallback_index", document->font.fallback_index);
    field_number(&document->details, "default_left", font->default_widths.left);
    field_number(&document->details, "default_width", font->default_widths.width);
    field_number(&document->details, "default_advance", font->default_widths.advance);

    /* A loaded font has addresses for pointers. The pixel block, after FINF, gives the base. */
    if (is_loaded &&
        nintendo_has_block(font, offset + size, font->platform == PLATFORM_DS ? "CGLP" : "TGLP"))
        font->base = font->pixels_pointer - (uint32_t)(offset - font->start + size + BLOCK_HEADER);
    font->blocks_seen++;
    return reader_check(in, "the FINF block");
}

static bool read_pixel_block(struct nintendo_font *font)
{
    const char *tag = font->platform == PLATFORM_DS ? "CGLP" : "TGLP";
    uint64_t offset = nintendo_block_at(font, font->pixels_pointer);
    if (!nintendo_has_block(font, offset, tag))
        return fail_damaged(font->parser->in.error, offset, "the %s block is missing", tag);
    font->blocks_seen++;
    return font->platform == PLATFORM_DS ? nintendo_read_cells(font) : nintendo_read_sheets(font);
}

static void parse(struct parser *parser)
{
    static const char *const platform_names[] = {"DS", "Wii", "3DS", "Wii U", "Switch"};
    struct document *document = parser->document;
    struct reader *in = &parser->in;
    struct nintendo_font *font = document_array(document, 1, sizeof *font);
    const struct family *family = font ? find_family(in, &font->start) : NULL;
    if (!family)
        return;
    font->parser = parser;
    font->big_endian = in->big_endian;
    document->format = family->format;
    font->has_new_layout = family->platform == PLATFORM_WII_U;
    font->has_reversed_tags = family->magic[1] != 'F';
    font->platform = font->has_new_layout && !in->big_endian ? PLATFORM_3DS : family->platform;
    field_text(&document->details, "magic", family->magic);
    field_text(&document->details, "byte_order", in->big_endian ? "big" : "little");
    uint64_t offset = read_header(font);
    if (nintendo_has_block(font, offset, "GLGR")) {
        offset += read_u32(in);
        font->blocks_seen++;
    }
    if (!reader_check(in, "the header") ||
        !read_info(font, offset, font->start > 0 || family->magic[3] == 'U') ||
        !read_pixel_block(font))
        return;
    field_text(&document->details, "platform", platform_names[font->platform]);
    field_number(&document->details, "cell_width", font->grid.cell_width);
    field_number(&document->details, "cell_height", font->grid.cell_height);
    document->font.has_baseline = true;
    document->font.pixels.cell_width = (int)font->grid.cell_width;
    nintendo_read_glyphs(font);
    if (font->has_new_layout)
        nintendo_read_kerning(font);
}

const struct format format_nintendo_font = {
    .name = "Nintendo font",
    .kind = DOCUMENT_FONT,
    .probe = probe,
    .parse = parse,
    .rebuild_font = nintendo_rebuild_font,
    .capacity = {.last_code = UINT32_MAX,
                 .tallest_line = INT16_MAX,
                 .has_kerning = true,
                 .has_header_fields = true},
};
