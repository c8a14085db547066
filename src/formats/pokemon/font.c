/*
 * Pokemon Diamond, Pearl, Platinum and HeartGold: 2-bit tiles and a width each, with no signature.
 * The layout is in docs/layouts/pokemon.md.
 */
#include "formats/pokemon/font.h"

#include "text/pokemon_codes.h"

enum {
    LAST_CODE = 0x25BB, /* the next is a control code */
    TILE_SIDE = 8,
    MOST_PADDING = 3
};

struct texture pokemon_texture(const struct pokemon_font *font, uint32_t count)
{
    return (struct texture){&texel_index2_in_words, tiling_rows(TILE_SIDE, TILE_SIDE),
                            font->cell_width, font->cell_height * count};
}

static bool is_side(uint32_t pixels)
{
    return pixels == TILE_SIDE || pixels == 2 * TILE_SIDE;
}

static bool read_header(struct reader *in, struct pokemon_font *font)
{
    uint32_t tiles_at = read_u32(in);
    font->widths_at = read_u32(in);
    font->count = read_u32(in);
    reader_skip(in, 1); /* a fixed width, which the game does not use */
    font->height = read_u8(in);
    font->cell_width = TILE_SIDE * (uint32_t)read_u8(in);
    font->cell_height = TILE_SIDE * (uint32_t)read_u8(in);
    return reader_ok(in) && tiles_at == POKEMON_HEADER && is_side(font->cell_width) &&
           is_side(font->cell_height) && font->height > 0 &&
           font->height <= (int)font->cell_height && font->count > 0 && font->count <= UINT16_MAX &&
           font->widths_at >= POKEMON_HEADER + font->count * pokemon_glyph_size(font);
}

/* Where the widths follow the tiles exactly, the header alone shows a font that is cut short. */
static bool probe(struct reader *in, const char *file_name)
{
    (void)file_name;
    struct pokemon_font font;
    if (!read_header(in, &font))
        return false;
    uint64_t end = (uint64_t)font.widths_at + font.count;
    for (unsigned padding = 0; padding <= MOST_PADDING; padding++)
        if (reader_ends_at(in, end + padding))
            return true;
    return in->size < end &&
           font.widths_at == POKEMON_HEADER + font.count * pokemon_glyph_size(&font);
}

static bool decode_sheet(const struct document *document, uint32_t sheet, struct image *image,
                         struct error *error)
{
    (void)sheet;
    const struct pokemon_font *font = document->font.pixels.sheet_layout;
    struct texture texture = pokemon_texture(font, font->count);
    return texture_read(&texture, document->source, POKEMON_HEADER, image, error);
}

static void read_glyphs(struct parser *parser, const struct pokemon_font *font)
{
    struct reader *in = &parser->in;
    reader_seek(in, font->widths_at);
    for (uint32_t index = 0; index < font->count; index++) {
        struct glyph glyph = {.code = index + 1,
                              .index = index,
                              .height = font->height,
                              .y = (int)(index * font->cell_height)};
        glyph.advance = glyph.width = read_u8(in);
        if (!reader_check(in, "the widths"))
            return;
        if (glyph.width > (int)font->cell_width)
            fail_damaged(in->error, in->position - 1, "glyph %04X is wider than its cell",
                         glyph.code);
        if (!font_add_glyph(parser->document, glyph))
            return;
    }
}

static void parse(struct parser *parser)
{
    /* The game chooses the colours. These are letter and shadow; the box is no ink. */
    static const struct palette palette = {
        {{255, 255, 255, 0}, {255, 255, 255, 255}, {96, 96, 96, 255}, {255, 255, 255, 0}}};
    struct document *document = parser->document;
    struct font *font = &document->font;
    struct pokemon_font *header = document_array(document, 1, sizeof *header);
    if (!header || !read_header(&parser->in, header)) {
        fail_damaged(&document->error, 0, "the header is cut short");
        return;
    }
    if (!image_check_size(header->cell_width, (uint64_t)header->cell_height * header->count, 8,
                          &document->error))
        return;
    font->codepage = POKEMON_CODES;
    font->is_encoding_assumed = font->has_private_codes = true;
    font->line_height = header->height;
    font->advance_follows_width = true;
    font->pixels = (struct font_pixels){
        .layout = LAYOUT_INDEXED,
        .colour_count = POKEMON_BOX + 1,
        .palette = &palette,
        .decode_sheet = decode_sheet,
        .sheet_layout = header,
        .sheet_width = header->cell_width,
        .sheet_height = header->cell_height * header->count,
        .cell_width = (int)header->cell_width,
    };
    field_number(&document->details, "cell_width", header->cell_width);
    field_number(&document->details, "cell_height", header->cell_height);
    read_glyphs(parser, header);
}

const struct format format_pokemon_font = {
    .name = "Pokemon font",
    .kind = DOCUMENT_FONT,
    .probe = probe,
    .parse = parse,
    .rebuild_font = pokemon_rebuild,
    .capacity = {.last_code = LAST_CODE, .tallest_line = UINT8_MAX},
};
