/* Westwood FNT v2 (Eye of the Beholder): 1-bit glyphs of one size, and no signature. */
#include "formats/format.h"

struct header {
    unsigned stated_size;
    unsigned first_bitmap;
    unsigned count;
    unsigned height;
    unsigned width;
};

static bool read_header(struct reader *in, struct header *header)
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
    struct header header;
    if (!read_header(in, &header) || header.stated_size < in->size)
        return false;
    /* Without the size to go by, only a perfectly regular table shows a font that is cut short. */
    bool is_cut_short = header.stated_size > in->size;
    for (unsigned code = 0; code < header.count; code++) {
        unsigned offset = read_u16(in);
        if (offset < header.first_bitmap || offset + header.height > header.stated_size ||
            (is_cut_short && offset != header.first_bitmap + code * header.height))
            return false;
    }
    return true;
}

static void parse(struct parser *parser)
{
    struct font *font = &parser->document->font;
    struct header header;
    if (!read_header(&parser->in, &header)) {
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

const struct format format_westwood_cell_font = {"Westwood FNT", DOCUMENT_FONT, probe, parse};
