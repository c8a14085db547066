/*
 * The CGLP block of a DS font: cells of 1 to 8 bits a pixel, each a bit stream. They are decoded
 * as one sheet, because the grey ramp depends on the highest value in any of them.
 */
#include <stdlib.h>

#include "formats/nintendo/font.h"

enum {
    CELLS_HEADER = 0x10,
    COLUMNS = 64,
    MOST_CELLS = 65535
};

struct cells {
    uint64_t offset;
    uint32_t width;
    uint32_t height;
    uint32_t size;
    uint32_t bits;
    uint32_t present;
};

/* Returns the highest value in the cell. */
static unsigned decode_cell(const struct cells *cells, const uint8_t *data, size_t number,
                            struct image *sheet)
{
    unsigned highest = 0;
    unsigned held = 0;
    unsigned held_bits = 0;
    for (size_t y = 0; y < cells->height; y++) {
        uint8_t *row =
            image_at(sheet, number % COLUMNS * cells->width, number / COLUMNS * cells->height + y);
        for (size_t x = 0; x < cells->width; x++) {
            if (held_bits < cells->bits) {
                held = (held & 0xFF) << 8 | *data++;
                held_bits += 8;
            }
            held_bits -= cells->bits;
            row[x] = (uint8_t)(held >> held_bits & ((1U << cells->bits) - 1));
            highest = row[x] > highest ? row[x] : highest;
        }
    }
    return highest;
}

static bool decode_sheet(const struct document *document, uint32_t sheet, struct image *image,
                         struct error *error)
{
    (void)sheet;
    const struct cells *cells = document->font.pixels.sheet_layout;
    uint64_t highest = 1;
    for (size_t first = 0; first < cells->present; first += COLUMNS) {
        size_t count = min_u64(COLUMNS, cells->present - first);
        uint8_t *data = source_load(document->source, cells->offset + first * cells->size,
                                    count * cells->size, error);
        if (!data)
            return false;
        for (size_t i = 0; i < count; i++)
            highest =
                max_u64(highest, decode_cell(cells, data + i * cells->size, first + i, image));
        free(data);
    }
    for (size_t value = 0; value < PALETTE_SIZE; value++)
        image->palette.colours[value] =
            (struct rgba){255, 255, 255, (uint8_t)min_u64(255, value * 255 / highest)};
    return true;
}

static bool holds(const void *sheet_layout, const struct glyph *glyph)
{
    return glyph->index < ((const struct cells *)sheet_layout)->present;
}

bool nintendo_read_cells(struct nintendo_font *font)
{
    struct document *document = font->parser->document;
    struct reader *in = &font->parser->in;
    struct cells *cells = document_array(document, 1, sizeof *cells);
    if (!cells)
        return false;
    uint64_t start = in->position - 4;
    uint32_t block_size = read_u32(in);
    cells->width = read_u8(in);
    cells->height = read_u8(in);
    cells->size = read_u16(in);
    document->font.baseline = read_s8(in);
    field_number(&document->details, "max_width", read_u8(in));
    cells->bits = read_u8(in);
    field_number(&document->details, "bits_per_pixel", cells->bits);
    field_number(&document->details, "flags", read_u8(in));
    cells->offset = in->position;
    if (!reader_check(in, "the CGLP block"))
        return false;
    uint32_t bit_count = cells->width * cells->height * cells->bits;
    if (cells->bits > 8 || bit_count == 0 || bit_count > 8 * cells->size ||
        block_size < CELLS_HEADER)
        return fail_damaged(in->error, start,
                            "a cell of %u bytes cannot hold %u x %u pixels of %u bits", cells->size,
                            cells->width, cells->height, cells->bits);

    uint32_t count = (uint32_t)min_u64((block_size - CELLS_HEADER) / cells->size, MOST_CELLS);
    cells->present = (uint32_t)(reader_available(in, cells->offset, (uint64_t)count * cells->size) /
                                cells->size);
    if (cells->present < count)
        fail_damaged(in->error, in->size, "the file ends after %u of its %u cells", cells->present,
                     count);
    font->grid = (struct grid){
        cells->width, cells->height, 0, COLUMNS, (uint32_t)divide_up(count, COLUMNS), count, holds};
    document->font.pixels = (struct font_pixels){
        .layout = LAYOUT_INDEXED,
        .colour_count = 1U << cells->bits,
        .takes_user_palette = true,
        .decode_sheet = decode_sheet,
        .sheet_layout = cells,
        .sheet_width = COLUMNS * cells->width,
        .sheet_height = (uint32_t)divide_up(cells->present, COLUMNS) * cells->height,
    };
    return image_check_size(document->font.pixels.sheet_width, document->font.pixels.sheet_height,
                            start, in->error);
}
