/*
 * Redguard FNT: chunks with big-endian lengths around little-endian, paletted glyphs.
 * The layout is in docs/layouts/redguard.md.
 */
#include "formats/redguard/font.h"

enum {
    DESCRIPTION_SIZE = 32,
    SMALLEST_RECORD = 11,
    MOST_CHUNKS = 256
};

struct header {
    uint32_t first_code;
    uint32_t count;
};

static bool probe(struct reader *in, const char *file_name)
{
    (void)file_name;
    return reader_matches(in, 0, "FNHD\0\0\0\x38", REDGUARD_CHUNK_HEADER);
}

static bool read_header(struct parser *parser, struct header *header)
{
    struct document *document = parser->document;
    struct reader *in = &parser->in;
    reader_seek(in, REDGUARD_CHUNK_HEADER);
    document->font.name =
        document_quote(document, read_span(in, DESCRIPTION_SIZE), DESCRIPTION_SIZE);
    reader_skip(in, 2); /* unknown: 0, 1 or 3 */
    field_number(&document->details, "has_rdat", read_u16(in));
    reader_skip(in, 6); /* zeros */
    field_number(&document->details, "max_width", read_u16(in));
    document->font.line_height = read_u16(in);
    header->first_code = read_u16(in);
    header->count = read_u16(in);
    reader_skip(in, 4); /* zeros */
    field_number(&document->details, "has_palette", read_u16(in));
    field_number(&document->details, "first_code", header->first_code);
    field_number(&document->details, "records", header->count);
    return reader_check(in, "the header");
}

static void read_palette(struct reader *in, uint32_t size, struct palette *palette)
{
    for (uint32_t i = 0; i < min_u64(size / 3, PALETTE_SIZE); i++)
        texel_rgb_vga.decode(read_span(in, 3), 0, &palette->colours[i]);
    palette->colours[0].a = 0;
    reader_check(in, "the palette");
}

/* The game makes a space as wide as an exclamation mark, on top of its own width. */
static void widen_space(struct font *font)
{
    struct glyph *glyphs = font->glyphs;
    for (uint32_t i = 0; i + 1 < font->glyph_count; i++)
        if (glyphs[i].code == ' ' && glyphs[i + 1].code == '!')
            glyphs[i].advance += glyphs[i + 1].width;
}

static void read_glyphs(struct parser *parser, const struct header *header, uint64_t end)
{
    struct reader *in = &parser->in;
    for (uint32_t i = 0; i < header->count; i++) {
        uint64_t start = in->position;
        struct glyph glyph = {.code = header->first_code + i, .index = i};
        bool is_enabled = read_u16(in) != 0;
        glyph.left = read_s16(in);
        glyph.top = read_s16(in);
        glyph.width = read_u16(in);
        glyph.height = read_u16(in);
        glyph.advance = glyph.width + REDGUARD_GAP;
        glyph.offset = (uint32_t)in->position;
        if (!reader_check(in, "the glyph table"))
            break;
        reader_seek(in, in->position + (uint64_t)glyph.width * (uint64_t)glyph.height);
        if (in->position > min_u64(end, UINT32_MAX)) {
            fail_damaged(in->error, start, "record %u runs past the end of the FBMP chunk", i);
            break;
        }
        if (is_enabled && !font_add_loose_glyph(parser->document, glyph))
            break;
    }
    widen_space(&parser->document->font);
}

uint64_t redguard_find_chunk(struct reader *in, const char *tag, uint32_t *size)
{
    uint64_t at = REDGUARD_FIRST_CHUNK;
    for (unsigned i = 0; i < MOST_CHUNKS && reader_has(in, at, REDGUARD_CHUNK_HEADER) &&
                         !reader_has_tag(in, at, "END ");
         i++) {
        bool is_found = reader_has_tag(in, at, tag);
        reader_seek(in, at + 4);
        *size = load_u32be(read_span(in, 4));
        if (is_found)
            return in->position;
        at = in->position + *size;
    }
    return 0;
}

static void read_chunks(struct parser *parser, const struct header *header, struct palette *palette)
{
    struct reader *in = &parser->in;
    uint32_t size;
    if (redguard_find_chunk(in, "BPAL", &size) || redguard_find_chunk(in, "FPAL", &size)) {
        read_palette(in, size, palette);
        parser->document->font.pixels.takes_user_palette = false;
    }
    uint64_t start = redguard_find_chunk(in, "FBMP", &size);
    if (start == 0) {
        fail_damaged(in->error, NO_OFFSET, "the FBMP chunk is missing");
        return;
    }
    read_glyphs(parser, header, start + size);
    if (in->position > in->size)
        fail_damaged(in->error, in->size, "the file ends inside the glyph table");
    else if (start + size >= in->position + SMALLEST_RECORD)
        fail_damaged(in->error, in->position,
                     "its %u records leave %ju bytes of the FBMP chunk unused", header->count,
                     (uintmax_t)(start + size - in->position));
}

static void parse(struct parser *parser)
{
    struct font *font = &parser->document->font;
    struct header header;
    struct palette *palette = document_array(parser->document, 1, sizeof *palette);
    if (!palette || !read_header(parser, &header))
        return;
    for (size_t i = 1; i < PALETTE_SIZE; i++)
        palette->colours[i].a = 255;
    font->codepage = "CP437";
    font->is_encoding_assumed = true;
    font->advance_follows_width = true;
    font->pixels = (struct font_pixels){
        .layout = LAYOUT_INDEXED,
        .colour_count = PALETTE_SIZE,
        .palette = palette,
        .takes_user_palette = true,
        .glyph_texture = {.format = &texel_index8, .tiling = tiling_rows(1, 1)},
    };
    read_chunks(parser, &header, palette);
}

const struct format format_redguard_font = {
    .name = "Redguard FNT",
    .kind = DOCUMENT_FONT,
    .probe = probe,
    .parse = parse,
    .rebuild_font = redguard_rebuild_font,
    .capacity = {.last_code = UINT8_MAX, .tallest_line = REDGUARD_LONGEST_SIDE},
};
