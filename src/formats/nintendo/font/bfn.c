/*
 * BFN, the font of Zelda and Mario games on GameCube and Wii: tagged blocks, back to back.
 * The layout is in docs/layouts/nintendo-fonts.md.
 */
#include "formats/nintendo/font/bfn.h"

#include <stdlib.h>

enum {
    BFN_WIDTHS_HEADER = 0x0C,
    USUAL_KANJI_BASE = 0x31C
};

enum {
    BLOCK_COUNT_AT = 0x0C
};

struct slot {
    uint8_t skip; /* the columns of the cell that lie left of the pen */
    uint8_t advance;
    bool has_widths;
    bool has_code;
};

struct bfn_reading {
    struct parser *parser;
    struct bfn_font *font;
    struct code_reader codes;
    int default_advance;
    struct slot slots[NO_GLYPH + 1];
};

static bool probe(struct reader *in, const char *file_name)
{
    (void)file_name;
    return reader_has_tag(in, 0, "FONTbfn1");
}

static enum bfn_block_kind kind_at(struct reader *in, uint64_t offset)
{
    static const char *const tags[] = {
        [BFN_INFO] = "INF1", [BFN_GLYPHS] = "GLY1", [BFN_MAP] = "MAP1", [BFN_WIDTHS] = "WID1"};
    for (unsigned kind = 0; kind < COUNT_OF(tags); kind++)
        if (reader_has_tag(in, offset, tags[kind]))
            return kind;
    return BFN_OTHER;
}

/* A block that is cut short is still listed, for what is left of it. */
static bool list_blocks(struct bfn_font *font, struct parser *parser)
{
    struct reader *in = &parser->in;
    reader_seek(in, BLOCK_COUNT_AT);
    uint32_t count = read_u32(in);
    if (!reader_check(in, "the header"))
        return false;
    if (count > LIMIT_BFN_BLOCKS)
        return fail_limit(in->error, BLOCK_COUNT_AT, "it has %u blocks, above the limit of %d",
                          count, LIMIT_BFN_BLOCKS);
    font->blocks = document_array(parser->document, count, sizeof *font->blocks);
    if (!font->blocks)
        return false;
    for (uint64_t offset = BFN_HEADER; font->block_count < count;) {
        reader_seek(in, offset + BLOCK_SIZE_AT);
        uint32_t size = read_u32(in);
        if (!reader_check(in, "a block's header"))
            break;
        if (size < BLOCK_HEADER) {
            fail_damaged(in->error, offset, "a block has a size of %u bytes", size);
            break;
        }
        font->blocks[font->block_count++] =
            (struct bfn_block){.kind = kind_at(in, offset), .offset = offset, .size = size};
        if (!reader_has(in, offset, size)) {
            fail_damaged(in->error, in->size, "the file ends inside block %u of %u",
                         font->block_count, count);
            break;
        }
        offset += size;
    }
    return true;
}

static void take_encoding(struct font *model, unsigned encoding)
{
    model->is_encoding_assumed = encoding != BFN_SHIFT_JIS;
    if (encoding == BFN_SHIFT_JIS) {
        model->codepage = "CP932";
        model->encoding = "Shift-JIS";
    } else if (encoding == BFN_ONE_BYTE) {
        model->codepage = "CP1252";
    }
}

static bool read_info(struct bfn_reading *reading, const struct bfn_block *block)
{
    struct document *document = reading->parser->document;
    struct reader *in = &reading->parser->in;
    reader_seek(in, block->offset + BLOCK_HEADER);
    reading->font->encoding = read_u16(in);
    take_encoding(&document->font, reading->font->encoding);
    document->font.baseline = read_u16(in);
    document->font.has_baseline = true;
    field_number(&document->details, "font_type", reading->font->encoding);
    field_number(&document->details, "ascent", document->font.baseline);
    reading->font->descent = read_u16(in);
    field_number(&document->details, "descent", reading->font->descent);
    reading->default_advance = read_u16(in);
    document->font.line_height = read_u16(in);
    document->font.fallback_index = read_u16(in);
    document->font.has_fallback = true;
    field_number(&document->details, "fallback_index", document->font.fallback_index);
    field_number(&document->details, "default_advance", reading->default_advance);
    return reader_check(in, "the INF1 block");
}

static bool read_widths(struct bfn_reading *reading, const struct bfn_block *block)
{
    struct reader *in = &reading->parser->in;
    reader_seek(in, block->offset + BLOCK_HEADER);
    uint32_t first = read_u16(in);
    uint32_t last = read_u16(in);
    uint64_t room = bytes_before(block->size, BFN_WIDTHS_HEADER, UINT64_MAX) / 2;
    /* The last index is often one too high. */
    if (first > last || room < last - first)
        fail_damaged(in->error, block->offset,
                     "a WID1 block has %ju entries for the glyphs %u to %u", (uintmax_t)room, first,
                     last);
    uint32_t end = (uint32_t)min_u64(last + 1, first + room);
    if (!code_reader_spend(&reading->codes, bytes_before(end, first, UINT64_MAX)))
        return false;
    for (uint32_t index = first; index < end && reader_has(in, in->position, 2); index++) {
        const uint8_t *entry = read_span(in, 2);
        if (!reading->slots[index].has_widths)
            reading->slots[index] =
                (struct slot){.skip = entry[0], .advance = entry[1], .has_widths = true};
        reading->font->widths_end = (uint32_t)max_u64(reading->font->widths_end, index + 1);
    }
    return reader_check(in, "a WID1 block");
}

/* The GLY1 blocks of a GameCube font. Each has its own grid, sheet size and texel format. */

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

/* Gives a glyph the size and place of the cell of its index. */
static void bfn_place_glyph(const struct bfn_font *font, struct glyph *glyph)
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

/* Reads the GLY1 blocks, and describes the font's pixels. */
static bool bfn_read_sheets(struct bfn_font *font, struct parser *parser)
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

static struct glyph glyph_in_cell(const struct bfn_reading *reading, uint32_t index)
{
    const struct slot *slot = &reading->slots[index];
    struct glyph glyph = {
        .code = NO_CODE,
        .index = index,
        .left = -slot->skip,
        .advance = slot->has_widths ? slot->advance : reading->default_advance,
    };
    bfn_place_glyph(reading->font, &glyph);
    return glyph;
}

static struct glyph mapped_glyph(void *context, uint32_t index)
{
    struct bfn_reading *reading = context;
    reading->slots[index].has_code = true;
    return glyph_in_cell(reading, index);
}

static bool read_map(struct bfn_reading *reading, const struct bfn_block *block)
{
    static const enum code_method methods[] = {[BFN_DIRECT] = CODES_DIRECT,
                                               [BFN_KANJI] = CODES_KANJI,
                                               [BFN_TABLE] = CODES_TABLE,
                                               [BFN_PAIRS] = CODES_PAIRS};
    struct reader *in = &reading->parser->in;
    struct code_block codes = {0};
    reader_seek(in, block->offset + BLOCK_HEADER);
    unsigned method = read_u16(in);
    codes.first = read_u16(in);
    codes.last = read_u16(in);
    uint32_t count = read_u16(in);
    if (!reader_check(in, "a MAP1 block"))
        return false;
    if (method >= COUNT_OF(methods))
        return fail_damaged(in->error, block->offset, "a MAP1 block has the unknown method %u",
                            method);
    codes.method = methods[method];
    if (method == BFN_KANJI)
        codes.base = count == 1 ? read_u16(in) : USUAL_KANJI_BASE;
    bool ok = code_reader_add(&reading->codes, codes, count);
    if (reader_ok(in) && in->position > block->offset + block->size)
        fail_damaged(in->error, block->offset, "the entries of a MAP1 block run past its end");
    return reader_check(in, "a MAP1 block") && ok;
}

/* Returns how many were read. */
static unsigned read_each(struct bfn_reading *reading, enum bfn_block_kind kind, unsigned most,
                          bool (*read)(struct bfn_reading *, const struct bfn_block *))
{
    unsigned count = 0;
    for (uint32_t i = 0; i < reading->font->block_count && count < most; i++) {
        if (reading->font->blocks[i].kind != kind)
            continue;
        if (!read(reading, &reading->font->blocks[i]))
            break;
        count++;
    }
    return count;
}

static void add_unmapped(struct bfn_reading *reading)
{
    for (uint32_t i = 0; i < reading->font->glyph_block_count; i++) {
        const struct bfn_glyphs *block = &reading->font->glyph_blocks[i];
        /* The last index is a glyph only if it has an advance. */
        uint64_t end = min_u64(block->last + (reading->slots[block->last].advance > 0), NO_GLYPH);
        end = min_u64(end, block->first + block->grid.cell_count);
        for (uint32_t index = block->first; index < end; index++) {
            if (reading->slots[index].has_code)
                continue;
            struct glyph glyph = mapped_glyph(reading, index);
            if (!glyph.is_damaged && !font_add_glyph(reading->parser->document, glyph))
                return;
        }
    }
}

static void read_font(struct bfn_reading *reading)
{
    struct parser *parser = reading->parser;
    parser->in.big_endian = true;
    if (!list_blocks(reading->font, parser))
        return;
    if (read_each(reading, BFN_INFO, 1, read_info) == 0) {
        fail_damaged(parser->in.error, BFN_HEADER, "the INF1 block is missing");
        return;
    }
    if (!bfn_read_sheets(reading->font, parser))
        return;
    for (uint32_t i = 0; i < reading->font->glyph_block_count; i++)
        parser->document->font.pixels.cell_width =
            max_int(parser->document->font.pixels.cell_width,
                    (int)reading->font->glyph_blocks[i].grid.cell_width);
    read_each(reading, BFN_WIDTHS, LIMIT_BFN_BLOCKS, read_widths);
    read_each(reading, BFN_MAP, LIMIT_BFN_BLOCKS, read_map);
    code_reader_finish(&reading->codes);
    add_unmapped(reading);
}

static void parse(struct parser *parser)
{
    struct bfn_font *font = document_array(parser->document, 1, sizeof *font);
    struct bfn_reading *reading = calloc(1, sizeof *reading);
    if (font && reading) {
        reading->parser = parser;
        reading->font = font;
        reading->codes = (struct code_reader){.parser = parser,
                                              .map = &font->codes,
                                              .code_size = 2,
                                              .glyph_at = mapped_glyph,
                                              .context = reading};
        read_font(reading);
    } else if (font) {
        fail_memory(parser->in.error);
    }
    free(reading);
}

const struct format format_nintendo_bfn = {
    .name = "Nintendo BFN",
    .kind = DOCUMENT_FONT,
    .probe = probe,
    .parse = parse,
    .rebuild_font = bfn_rebuild_font,
    .capacity = {.last_code = UINT16_MAX, .tallest_line = INT16_MAX},
};
