/*
 * The TGLP block: a grid of cells on each of several textures.
 * The layout is in docs/layouts/nintendo-fonts.md.
 */
#include "formats/nintendo/font/sheets.h"

#include <stdlib.h>

#include "codecs/stream.h"

enum {
    IS_PACKED = 0x8000,
    IS_LINEAR = 0x4000,
    FORMAT_MASK = 0x3FFF,
    LARGEST_ALIGNMENT = 0x2000
};

enum {
    TGLP_FORMAT_AT = 0x12
};

static uint64_t bytes_present(const struct sheets *sheets, uint32_t sheet)
{
    uint64_t size = texture_size(&sheets->texture);
    if (sheet >= sheets->count)
        return 0;
    if (sheets->packed_offsets)
        return sheets->packed_offsets[sheet + 1] <= sheets->file_size ? size : 0;
    return bytes_before(sheets->file_size, sheets->offset + sheet * sheets->stride, size);
}

bool sheets_hold_sheet(const struct sheets *sheets, uint32_t sheet)
{
    return bytes_present(sheets, sheet) == texture_size(&sheets->texture);
}

bool sheets_hold_rows(const struct sheets *sheets, uint32_t sheet, int top, int height)
{
    uint64_t present = bytes_present(sheets, sheet);
    return present > 0 && texture_holds_rows(&sheets->texture, present, top, (uint32_t)height);
}

bool sheets_check_size(const struct sheets *sheets, uint64_t offset, struct error *error)
{
    const struct texture *texture = &sheets->texture;
    if (!image_check_size(texture->width, texture->height, offset, error))
        return false;
    uint64_t size = texture_size(texture);
    if (size == 0 || sheets->stride < size)
        return fail_damaged(error, offset, "a sheet of %ju bytes cannot hold %u x %u pixels of %s",
                            (uintmax_t)sheets->stride, texture->width, texture->height,
                            texture->format->name);
    /* Neither padding nor smaller copies explain this much. The pixels are still worth a look. */
    if (sheets->stride >= 2 * size && sheets->stride > LARGEST_ALIGNMENT)
        fail_damaged(error, offset,
                     "a sheet has %ju bytes where %u x %u pixels of %s take %ju; this may be a "
                     "variant, whose glyphs are then shown wrongly",
                     (uintmax_t)sheets->stride, texture->width, texture->height,
                     texture->format->name, (uintmax_t)size);
    return true;
}

static bool holds(const struct nintendo_font *font, const struct glyph *glyph)
{
    return sheets_hold_rows(font->sheets, glyph->sheet, glyph->y, glyph->height);
}

static bool decode_sheet(const struct document *document, uint32_t sheet, struct image *image,
                         struct error *error)
{
    const struct nintendo_font *font = document->font.pixels.sheet_layout;
    const struct sheets *sheets = font->sheets;
    struct texture texture = sheets->texture;
    texture.tiling.slice = sheet;
    if (!sheets->packed_offsets)
        return texture_read(&texture, document->source, sheets->offset + sheet * sheets->stride,
                            image, error);
    uint64_t start = sheets->packed_offsets[sheet] + 4;
    size_t size = texture_size(&texture);
    uint8_t *data = stream_unpack_embedded(&codec_nintendo_huffman, document->source, start,
                                           sheets->packed_offsets[sheet + 1] - start, size, error);
    bool ok = data && texture_decode(&texture, data, size, image, error);
    free(data);
    return ok;
}

/* Each packed sheet is its length and then its stream. */
static bool locate_packed(struct parser *parser, struct sheets *sheets)
{
    struct reader *in = &parser->in;
    uint64_t *offsets = document_array(parser->document, sheets->count + 1, sizeof *offsets);
    if (!offsets)
        return false;
    offsets[0] = sheets->offset;
    for (uint32_t i = 0; i < sheets->count; i++) {
        reader_seek(in, offsets[i]);
        offsets[i + 1] = offsets[i] + 4 + (reader_has(in, offsets[i], 4) ? read_u32(in) : 0);
    }
    sheets->packed_offsets = offsets;
    return true;
}

static bool describe_texture(struct nintendo_font *font, struct sheets *sheets, unsigned format,
                             uint64_t start)
{
    struct reader *in = &font->parser->in;
    if (font->has_new_layout && !in->big_endian && reader_has_tag(in, sheets->offset, "BNTX"))
        font->platform = PLATFORM_SWITCH;
    bool is_known = font->platform == PLATFORM_SWITCH
                        ? nintendo_read_bntx(sheets, in, format & IS_LINEAR)
                        : nintendo_choose_format(sheets, font->platform, format & FORMAT_MASK,
                                                 start + TGLP_FORMAT_AT, in->error);
    if (!is_known || !sheets_check_size(sheets, start, in->error))
        return false;
    return !(format & IS_PACKED) || locate_packed(font->parser, sheets);
}

static void offer_pixels(struct nintendo_font *font, const struct sheets *sheets)
{
    struct document *document = font->parser->document;
    uint32_t whole = 0;
    while (whole < sheets->count && sheets_hold_sheet(sheets, whole))
        whole++;
    if (whole < sheets->count)
        fail_damaged(&document->error, sheets->file_size, "the file ends after %u of its %u sheets",
                     whole, sheets->count);
    font->holds = holds;
    document->font.pixels = (struct font_pixels){
        .layout = sheets->layout,
        .is_alpha_only = texel_is_alpha_only(sheets->texture.format),
        .decode_sheet = decode_sheet,
        .sheet_layout = font,
        .sheet_width = sheets->texture.width,
        .sheet_height = sheets->texture.height,
        .atlas_count = whole,
    };
    field_text(&document->details, "sheet_format", sheets->texture.format->name);
    field_text(&document->details, "sheet_compression", sheets->packed_offsets ? "Huffman" : NULL);
}

bool nintendo_read_sheets(struct nintendo_font *font)
{
    struct document *document = font->parser->document;
    struct reader *in = &font->parser->in;
    struct grid *grid = &font->grid;
    struct sheets *sheets = document_array(document, 1, sizeof *sheets);
    if (!sheets)
        return false;
    font->sheets = sheets;
    uint64_t start = in->position - 4;
    reader_skip(in, 4); /* the block's size, which some tools get wrong */
    grid->cell_width = read_u8(in);
    grid->cell_height = read_u8(in);
    int narrow_field = font->has_new_layout ? read_u8(in) : read_s8(in);
    field_number(&document->details, "max_width", read_u8(in));
    sheets->stride = read_u32(in);
    int wide_field = font->has_new_layout ? read_s16(in) : read_u16(in);
    unsigned format = read_u16(in);
    grid->columns = read_u16(in);
    grid->rows = read_u16(in);
    sheets->texture.width = read_u16(in);
    sheets->texture.height = read_u16(in);
    sheets->data_offset = nintendo_locate(font, read_u32(in));
    sheets->offset = sheets->data_offset;
    if (!reader_check(in, "the TGLP block"))
        return false;

    /* FFNT swapped the places of the baseline and the sheet count. */
    document->font.baseline = font->has_new_layout ? wide_field : narrow_field;
    sheets->count = (uint32_t)(font->has_new_layout ? narrow_field : wide_field);
    sheets->file_size = in->size;
    grid->gutter = 1;
    grid->cell_count =
        (uint32_t)min_u64((uint64_t)grid->columns * grid->rows * sheets->count, UINT16_MAX);
    document->font.sheet_key = "sheet";
    field_number(&document->details, "sheets", sheets->count);
    field_number(&document->details, "sheet_width", sheets->texture.width);
    field_number(&document->details, "sheet_height", sheets->texture.height);
    field_number(&document->details, "columns", grid->columns);
    field_number(&document->details, "rows", grid->rows);
    if (grid->cell_count == 0)
        fail_damaged(in->error, start, "it has no cells: %u sheets of %u x %u", sheets->count,
                     grid->columns, grid->rows);
    else if ((grid->columns - 1) * (grid->cell_width + 1) >= sheets->texture.width ||
             (grid->rows - 1) * (grid->cell_height + 1) >= sheets->texture.height)
        fail_damaged(in->error, start, "a grid of %u x %u cells does not fit on its sheet",
                     grid->columns, grid->rows);
    if (describe_texture(font, sheets, format, start))
        offer_pixels(font, sheets);
    return true;
}
