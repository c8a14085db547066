/*
 * The GLY1 blocks of a GameCube font. Each has its own grid, sheet size and texel format.
 * The layout is in docs/layouts/nintendo-fonts.md.
 */
#include "formats/nintendo/font/bfn.h"

enum {
    GLY1_FORMAT_AT = 0x14
};

static bool decode_sheet(const struct document *document, uint32_t sheet, struct image *image,
                         struct error *error)
{
    const struct bfn_font *font = document->font.pixels.sheet_layout;
    const struct bfn_glyphs *block = &font->glyph_blocks[font->glyph_block_count - 1];
    while (block->first_sheet > sheet)
        block--;
    const struct sheets *sheets = &block->sheets;
    return texture_read(&sheets->texture, document->source,
                        sheets->offset + (sheet - block->first_sheet) * sheets->stride, image,
                        error);
}

void bfn_place_glyph(const struct bfn_font *font, struct glyph *glyph)
{
    for (uint32_t i = 0; i < font->glyph_block_count; i++) {
        const struct bfn_glyphs *block = &font->glyph_blocks[i];
        uint32_t cell = glyph->index - block->first;
        if (glyph->index < block->first || glyph->index > block->last ||
            cell >= block->grid.cell_count)
            continue;
        struct cell_place place = grid_place(&block->grid, cell);
        glyph->width = (int)block->grid.cell_width;
        glyph->height = (int)block->grid.cell_height;
        glyph->sheet = block->first_sheet + place.sheet;
        glyph->x = place.x;
        glyph->y = place.y;
        glyph->is_damaged = !sheets_hold_rows(&block->sheets, place.sheet, place.y, glyph->height);
        return;
    }
    glyph->width = (int)font->glyph_blocks[0].grid.cell_width;
    glyph->height = (int)font->glyph_blocks[0].grid.cell_height;
    glyph->is_blank = true;
}

static bool read_block(struct reader *in, const struct bfn_block *block, struct bfn_glyphs *glyphs)
{
    struct grid *grid = &glyphs->grid;
    struct sheets *sheets = &glyphs->sheets;
    reader_seek(in, block->offset + BLOCK_HEADER);
    glyphs->first = read_u16(in);
    glyphs->last = read_u16(in);
    grid->cell_width = read_u16(in);
    grid->cell_height = read_u16(in);
    sheets->stride = read_u32(in);
    unsigned format = read_u16(in);
    grid->columns = read_u16(in);
    grid->rows = read_u16(in);
    sheets->texture.width = read_u16(in);
    sheets->texture.height = read_u16(in);
    sheets->offset = block->offset + BFN_SHEETS_HEADER;
    sheets->file_size = in->size;
    if (!reader_check(in, "a GLY1 block") ||
        !nintendo_choose_format(sheets, PLATFORM_WII, format, block->offset + GLY1_FORMAT_AT,
                                in->error) ||
        !sheets_check_size(sheets, block->offset, in->error))
        return false;
    uint64_t width = (uint64_t)grid->columns * grid->cell_width;
    uint64_t height = (uint64_t)grid->rows * grid->cell_height;
    if (width == 0 || height == 0 || width > sheets->texture.width ||
        height > sheets->texture.height)
        return fail_damaged(in->error, block->offset,
                            "a grid of %u x %u cells does not fit on its sheet", grid->columns,
                            grid->rows);
    uint64_t room = bytes_before(block->size, BFN_SHEETS_HEADER, UINT64_MAX);
    sheets->count = (uint32_t)min_u64(room / sheets->stride, UINT16_MAX);
    grid->cell_count =
        (uint32_t)min_u64((uint64_t)grid_cells_per_sheet(grid) * sheets->count, NO_GLYPH);
    /* The last index is often one too high. */
    if (glyphs->first > glyphs->last || grid->cell_count < max_u64(1, glyphs->last - glyphs->first))
        fail_damaged(in->error, block->offset, "a GLY1 block has %u cells for the glyphs %u to %u",
                     grid->cell_count, glyphs->first, glyphs->last);
    return true;
}

/* All sheets are shown in one size and layout, which must hold each of them. */
static void add_sheets(struct font_pixels *pixels, const struct bfn_glyphs *glyphs)
{
    const struct sheets *sheets = &glyphs->sheets;
    if (sheets->layout > pixels->layout)
        pixels->layout = sheets->layout;
    pixels->is_alpha_only &= texel_is_alpha_only(sheets->texture.format);
    pixels->sheet_width = (uint32_t)max_u64(pixels->sheet_width, sheets->texture.width);
    pixels->sheet_height = (uint32_t)max_u64(pixels->sheet_height, sheets->texture.height);
    for (uint32_t sheet = 0; sheet < sheets->count && sheets_hold_sheet(sheets, sheet); sheet++)
        pixels->atlas_count++;
}

static void describe(struct buffer *details, const struct bfn_glyphs *glyphs, uint32_t sheet_count)
{
    field_number(details, "sheets", sheet_count);
    field_number(details, "sheet_width", glyphs->sheets.texture.width);
    field_number(details, "sheet_height", glyphs->sheets.texture.height);
    field_number(details, "columns", glyphs->grid.columns);
    field_number(details, "rows", glyphs->grid.rows);
    field_text(details, "sheet_format", glyphs->sheets.texture.format->name);
    field_number(details, "cell_width", glyphs->grid.cell_width);
    field_number(details, "cell_height", glyphs->grid.cell_height);
}

bool bfn_read_sheets(struct bfn_font *font, struct parser *parser)
{
    struct document *document = parser->document;
    struct font_pixels pixels = {.layout = LAYOUT_GREY_ALPHA,
                                 .is_alpha_only = true,
                                 .decode_sheet = decode_sheet,
                                 .sheet_layout = font};
    uint32_t sheet_count = 0;
    for (uint32_t i = 0; i < font->block_count; i++) {
        struct bfn_glyphs glyphs = {.first_sheet = sheet_count};
        if (font->blocks[i].kind != BFN_GLYPHS ||
            !read_block(&parser->in, &font->blocks[i], &glyphs))
            continue;
        struct bfn_glyphs *all =
            document_grow(document, font->glyph_blocks, font->glyph_block_count, sizeof glyphs);
        if (!all)
            return false;
        font->glyph_blocks = all;
        all[font->glyph_block_count++] = glyphs;
        add_sheets(&pixels, &glyphs);
        sheet_count += glyphs.sheets.count;
    }
    if (font->glyph_block_count == 0)
        return fail_damaged(&document->error, BFN_HEADER, "the GLY1 block is missing");
    if (!image_check_size(pixels.sheet_width, pixels.sheet_height, BFN_HEADER, &document->error))
        return false;
    describe(&document->details, &font->glyph_blocks[0], sheet_count);
    document->font.pixels = pixels;
    document->font.sheet_key = "sheet";
    return true;
}
