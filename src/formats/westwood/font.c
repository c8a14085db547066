/*
 * Westwood FNT v3 (Dune II to Red Alert, 4 bits a pixel) and v4 (Tiberian Sun, 8 bits).
 * The layout is in docs/layouts/westwood.md.
 */
#include "formats/westwood/font.h"

enum {
    HEADER_SIZE = 20
};

bool westwood_read_header(struct reader *in, struct westwood_header *header)
{
    *header = (struct westwood_header){.is_v4 = reader_matches(in, 2, "\x02\x00\x0E\x00", 4)};
    if (!header->is_v4 && !reader_matches(in, 2, "\x00\x05\x0E\x00", 4))
        return false;
    reader_seek(in, 0);
    header->stated_size = read_u16(in);
    reader_skip(in, 4); /* the signature that was matched above */
    header->offsets_at = read_u16(in);
    header->widths_at = read_u16(in);
    header->pixels_at = read_u16(in);
    header->rows_at = read_u16(in);
    reader_skip(in, 3); /* the start of the info block, which no game uses */
    header->count = read_u8(in) + 1U;
    header->line_height = read_u8(in);
    header->max_width = read_u8(in);
    if (header->is_v4)
        header->count = (header->widths_at - header->offsets_at) / 2;
    return reader_ok(in) && header->offsets_at >= HEADER_SIZE && header->widths_at >= HEADER_SIZE &&
           header->rows_at >= HEADER_SIZE && header->count > 0 && header->count <= UINT16_MAX;
}

static bool tables_fit(const struct westwood_header *header, uint64_t size)
{
    return header->offsets_at + 2 * header->count <= size &&
           header->widths_at + header->count <= size && header->rows_at + 2 * header->count <= size;
}

static bool probe(struct reader *in, const char *file_name)
{
    (void)file_name;
    struct westwood_header header;
    if (!westwood_read_header(in, &header))
        return false;
    bool is_cut_short = header.offsets_at == HEADER_SIZE && tables_fit(&header, header.stated_size);
    return tables_fit(&header, in->size) || is_cut_short;
}

/* The games choose the colours. These greys keep fill, shadow and outline apart, and legible. */
static const struct palette *make_palette(struct document *document)
{
    static const uint8_t greys[] = {0x00, 0xFF, 0x48, 0x20, 0xE0, 0xD8, 0xC0, 0xB8,
                                    0xB0, 0xE8, 0xD0, 0xF8, 0xF0, 0xDC, 0xC8, 0xB4};
    struct palette *palette = document_array(document, 1, sizeof *palette);
    for (unsigned i = 1; palette && i < PALETTE_SIZE; i++) {
        uint8_t grey = i < COUNT_OF(greys) ? greys[i] : (uint8_t)(128 + i / 2);
        palette->colours[i] = (struct rgba){grey, grey, grey, 255};
    }
    return palette;
}

static struct glyph read_glyph(struct reader *in, const struct westwood_header *header,
                               uint32_t code)
{
    struct glyph glyph = {.code = code, .index = code};
    reader_seek(in, header->offsets_at + 2 * code);
    glyph.offset = read_u16(in) + (header->is_v4 ? header->pixels_at : 0);
    glyph.is_blank = glyph.offset == 0 && !header->is_v4;
    reader_seek(in, header->widths_at + code);
    glyph.advance = glyph.width = read_u8(in);
    return glyph;
}

static void read_glyphs(struct parser *parser, const struct westwood_header *header)
{
    /* The row table lies after the pixels, so it has a window of its own. */
    struct reader rows;
    reader_init(&rows, parser->in.source, parser->in.error);
    reader_seek(&rows, header->rows_at);
    for (uint32_t code = 0; code < header->count; code++) {
        struct glyph glyph = read_glyph(&parser->in, header, code);
        glyph.top = read_u8(&rows);
        glyph.height = read_u8(&rows);
        if (!reader_check(&parser->in, "the offset or width table") ||
            !reader_check(&rows, "the row table") || !font_add_loose_glyph(parser->document, glyph))
            return;
    }
}

/* The places of the tables must agree with the count, or glyphs are misread or missed. */
static void check_tables(const struct westwood_header *header, struct error *error)
{
    const unsigned starts[] = {header->offsets_at, header->widths_at, header->rows_at};
    const unsigned sizes[] = {2 * header->count, header->count, 2 * header->count};
    for (size_t i = 0; i < COUNT_OF(starts); i++)
        for (size_t other = 0; other < COUNT_OF(starts); other++)
            if (other != i && starts[other] >= starts[i] && starts[other] < starts[i] + sizes[i])
                fail_damaged(error, starts[other], "its tables are too small for %u glyphs",
                             header->count);
    unsigned room = header->pixels_at - header->widths_at;
    if (!header->is_v4 && room > header->count &&
        header->widths_at == header->offsets_at + 2 * room)
        fail_damaged(error, LAST_CODE_AT, "its tables hold %u glyphs, but its header counts %u",
                     room, header->count);
}

static void parse(struct parser *parser)
{
    struct document *document = parser->document;
    struct font *font = &document->font;
    struct westwood_header header;
    if (!westwood_read_header(&parser->in, &header)) {
        reader_check(&parser->in, "the header");
        return;
    }
    font->version = header.is_v4 ? "4" : "3";
    font->codepage = header.is_v4 ? "CP1252" : "CP437";
    font->is_encoding_assumed = true;
    font->advance_follows_width = true;
    font->line_height = header.line_height;
    font->pixels = (struct font_pixels){
        .layout = LAYOUT_INDEXED,
        .colour_count = header.is_v4 ? PALETTE_SIZE : 16,
        .palette = make_palette(document),
        .takes_user_palette = true,
        .glyph_texture = {.format = header.is_v4 ? &texel_index8 : &texel_index4_low,
                          .tiling = tiling_rows(header.is_v4 ? 1 : 2, 1)},
    };
    field_number(&document->details, "max_width", header.max_width);
    field_number(&document->details, "bits_per_pixel", header.is_v4 ? 8 : 4);
    field_number(&document->details, "stated_size", header.stated_size);
    read_glyphs(parser, &header);
    check_tables(&header, &document->error);
}

const struct format format_westwood_font = {
    .name = "Westwood FNT",
    .kind = DOCUMENT_FONT,
    .probe = probe,
    .parse = parse,
    .rebuild_font = westwood_rebuild_font,
    .capacity = {.last_code = UINT8_MAX, .tallest_line = UINT8_MAX},
};
