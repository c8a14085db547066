/*
 * Westwood FNT v2 (Eye of the Beholder): 1-bit glyphs of one size, and no signature.
 * The layout is in docs/layouts/westwood.md.
 */
#include "formats/westwood/cell_font.h"

bool cell_font_read_header(struct reader *in, struct cell_font_header *header)
{
    header->stated_size = read_u16(in) + 2U;
    header->first_bitmap = read_u16(in);
    if (header->first_bitmap != 0x104 && header->first_bitmap != 0x204)
        return false;
    header->count = (header->first_bitmap - 4) / 2;
    reader_seek(in, header->first_bitmap - 2);
    header->height = read_u8(in);
    header->width = read_u8(in);
    reader_seek(in, 2);
    return reader_ok(in) && header->height >= 1 && header->width >= 1 && header->width <= 8;
}

static bool probe(struct reader *in, const char *file_name)
{
    (void)file_name;
    struct cell_font_header header;
    if (!cell_font_read_header(in, &header))
        return false;
    bool is_regular = true;
    for (unsigned code = 0; code < header.count; code++) {
        unsigned offset = read_u16(in);
        if (offset < header.first_bitmap || offset + header.height > header.stated_size)
            return false;
        is_regular &= offset == header.first_bitmap + code * header.height;
    }
    /* Without the size to go by, only a perfectly regular table shows a font that is cut short. */
    return (is_regular && header.stated_size >= in->size) || reader_ends_at(in, header.stated_size);
}

static void parse(struct parser *parser)
{
    struct font *font = &parser->document->font;
    struct cell_font_header header;
    if (!cell_font_read_header(&parser->in, &header)) {
        reader_check(&parser->in, "the header");
        return;
    }
    font->version = "2";
    font->codepage = "CP437";
    font->is_encoding_assumed = true;
    font->line_height = (int)header.height;
    font_use_one_bit(font, 8);
    field_number(&parser->document->details, "cell_width", header.width);
    field_number(&parser->document->details, "bits_per_pixel", 1);
    for (uint32_t code = 0; code < header.count; code++) {
        struct glyph glyph = {.code = code, .index = code, .height = (int)header.height};
        glyph.advance = glyph.width = (int)header.width;
        glyph.offset = read_u16(&parser->in);
        if (!font_add_loose_glyph(parser->document, glyph))
            return;
    }
}

/* For Eye of the Beholder, ScummVM draws @, [ and ] of a wide font with glyphs 1F, 1E and 1D. */
static const char *why_unseen(const struct font *font, uint32_t code)
{
    bool is_wide = font->glyph_count > 0 && font->glyphs->advance == 8;
    return is_wide && (code == '@' || code == '[' || code == ']')
               ? "ScummVM draws 0040, 005B and 005D of an 8-wide font with other glyphs"
               : NULL;
}

const struct format format_westwood_cell_font = {
    .name = "Westwood FNT",
    .kind = DOCUMENT_FONT,
    .probe = probe,
    .parse = parse,
    .rebuild_font = cell_font_rebuild,
    .capacity = {.last_code = UINT8_MAX, .tallest_line = UINT8_MAX, .why_unseen = why_unseen},
};
