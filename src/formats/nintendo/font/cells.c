/*
 * The CGLP block of a DS font: cells of 1 to 8 bits a pixel, each a bit stream. They are decoded as
 * one sheet, because the grey ramp depends on the highest value in any of them.
 * The layout is in docs/layouts/nintendo-fonts.md.
 */
#include <stdlib.h>

#include "formats/nintendo/font/font.h"

enum {
    COLUMNS = 64,
    MOST_CELLS = 65535,
    SAMPLED_CELLS = 64,
    PACKED_WIDTHS_MARK = 0x10
};

enum {
    CWDH_NEXT_AT = 0x0C
};

/* Returns the highest value in the cell. */
static unsigned decode_cell(const struct nintendo_font *font, const uint8_t *data, uint32_t number,
                            struct image *sheet)
{
    struct cell_place place = grid_place(&font->grid, number);
    unsigned bits = font->cells.bits;
    unsigned highest = 0;
    unsigned held = 0;
    unsigned held_bits = 0;
    for (size_t y = 0; y < font->grid.cell_height; y++) {
        uint8_t *row = image_at(sheet, (size_t)place.x, (size_t)place.y + y);
        for (size_t x = 0, width = font->grid.cell_width; x < width; x++) {
            if (held_bits < bits) {
                held = (held & 0xFF) << 8 | *data++;
                held_bits += 8;
            }
            held_bits -= bits;
            row[x] = (uint8_t)(held >> held_bits & ((1U << bits) - 1));
            highest = row[x] > highest ? row[x] : highest;
        }
    }
    return highest;
}

static void choose_palette(const struct nintendo_font *font, uint64_t highest,
                           struct palette *palette)
{
    /* Nothing, the letter, its shadow and the background. */
    static const struct palette roles = {
        {{255, 255, 255, 0}, {255, 255, 255, 255}, {96, 96, 96, 255}, {0, 0, 0, 0}}};
    if (font->widths_form == WIDTHS_IN_CELLS && font->cells.bits == 2) {
        *palette = roles;
        return;
    }
    for (size_t value = 0; value < PALETTE_SIZE; value++)
        palette->colours[value] =
            (struct rgba){255, 255, 255, (uint8_t)min_u64(255, value * 255 / highest)};
}

static bool decode_sheet(const struct document *document, uint32_t sheet, struct image *image,
                         struct error *error)
{
    (void)sheet;
    const struct nintendo_font *font = document->font.pixels.sheet_layout;
    const struct cells *cells = &font->cells;
    uint64_t highest = 1;
    for (uint32_t first = 0; first < cells->present; first += COLUMNS) {
        size_t count = min_u64(COLUMNS, cells->present - first);
        uint8_t *data = source_load(document->source, cells->offset + (uint64_t)first * cells->size,
                                    count * cells->size, error);
        if (!data)
            return false;
        for (uint32_t i = 0; i < count; i++) {
            const uint8_t *pixels = data + (size_t)i * cells->size + nintendo_cell_prefix(font);
            highest = max_u64(highest, decode_cell(font, pixels, first + i, image));
        }
        free(data);
    }
    choose_palette(font, highest, &image->palette);
    return true;
}

static bool holds(const struct nintendo_font *font, const struct glyph *glyph)
{
    return glyph->index < font->cells.present;
}

/* Where CWDH would have its pointer to the next block, the packed form has a small offset. */
static bool has_packed_widths(const struct nintendo_font *font)
{
    struct reader *in = &font->parser->in;
    uint64_t offset = nintendo_block_at(font, font->widths_pointer);
    if (!reader_has(in, offset, WIDTHS_HEADER) || !nintendo_has_block(font, offset, "CWDH"))
        return false;
    reader_seek(in, offset + CWDH_NEXT_AT);
    return read_u32(in) == PACKED_WIDTHS_MARK;
}

static bool spare_bytes_are_blank(const struct nintendo_font *font, uint32_t used)
{
    struct reader *in = &font->parser->in;
    const struct cells *cells = &font->cells;
    for (uint64_t cell = 0; cell < min_u64(cells->present, SAMPLED_CELLS); cell++) {
        reader_seek(in, cells->offset + cell * cells->size + used);
        for (uint32_t i = used; i < cells->size; i++)
            if (read_u8(in) != 0)
                return false;
    }
    return true;
}

/* A cell may be larger than its pixels need, for padding or for its widths. */
static void explain_spare_bytes(struct nintendo_font *font, uint32_t used, uint64_t start)
{
    struct document *document = font->parser->document;
    if (font->cells.size == used + 3 && has_packed_widths(font)) {
        font->widths_form = WIDTHS_IN_CELLS;
        field_text(&document->details, "variant", "widths inside the cells");
    } else if (font->cells.size > used && !spare_bytes_are_blank(font, used)) {
        fail_damaged(&document->error, start,
                     "its cells have %u bytes where the pixels take %u, and the rest is not "
                     "padding; this may be a variant, whose glyphs are then shown wrongly",
                     font->cells.size, used);
    }
}

bool nintendo_read_cells(struct nintendo_font *font)
{
    struct document *document = font->parser->document;
    struct reader *in = &font->parser->in;
    struct cells *cells = &font->cells;
    struct grid *grid = &font->grid;
    uint64_t start = in->position - 4;
    uint32_t block_size = read_u32(in);
    grid->cell_width = read_u8(in);
    grid->cell_height = read_u8(in);
    cells->size = read_u16(in);
    document->font.baseline = read_s8(in);
    field_number(&document->details, "max_width", read_u8(in));
    cells->bits = read_u8(in);
    cells->flags = read_u8(in);
    field_number(&document->details, "bits_per_pixel", cells->bits);
    field_number(&document->details, "flags", cells->flags);
    cells->offset = in->position;
    if (!reader_check(in, "the CGLP block"))
        return false;
    uint32_t used =
        (uint32_t)divide_up((uint64_t)grid->cell_width * grid->cell_height * cells->bits, 8);
    if (cells->bits > 8 || used == 0 || used > cells->size || block_size < CELLS_HEADER)
        return fail_damaged(in->error, start,
                            "a cell of %u bytes cannot hold %u x %u pixels of %u bits", cells->size,
                            grid->cell_width, grid->cell_height, cells->bits);

    uint32_t count = (uint32_t)min_u64((block_size - CELLS_HEADER) / cells->size, MOST_CELLS);
    cells->present = (uint32_t)(reader_available(in, cells->offset, (uint64_t)count * cells->size) /
                                cells->size);
    if (cells->present < count)
        fail_damaged(in->error, in->size, "the file ends after %u of its %u cells", cells->present,
                     count);
    explain_spare_bytes(font, used, start);
    grid->columns = COLUMNS;
    grid->rows = (uint32_t)divide_up(count, COLUMNS);
    grid->cell_count = count;
    font->holds = holds;
    document->font.pixels = (struct font_pixels){
        .layout = LAYOUT_INDEXED,
        .colour_count = 1U << cells->bits,
        .takes_user_palette = true,
        .may_hide_ink = true,
        .decode_sheet = decode_sheet,
        .sheet_layout = font,
        .sheet_width = COLUMNS * grid->cell_width,
        .sheet_height = (uint32_t)divide_up(cells->present, COLUMNS) * grid->cell_height,
    };
    return image_check_size(document->font.pixels.sheet_width, document->font.pixels.sheet_height,
                            start, in->error);
}
