/* The rules for the pixels of a Nintendo font: CGLP, TGLP, and the BNTX file of the Switch. */
#include "loader_rules/nintendo_font.h"

static uint64_t padded(uint64_t value, uint64_t unit)
{
    return (value + unit - 1) / unit * unit;
}

void check_ds_cells(struct checked_font *font, uint64_t block)
{
    const struct subject *file = &font->file;
    uint64_t size = field_at(file, block + 4, 4);
    uint64_t cell_size = field_at(file, block + 0x0A, 2);
    font->cell_width = field_at(file, block + 8, 1);
    font->widest = field_at(file, block + 0x0D, 1);
    uint64_t least =
        padded(font->cell_width * field_at(file, block + 9, 1) * field_at(file, block + 0x0E, 1),
               8) /
        8;
    if (!demand(file, least > 0 && cell_size >= least && size >= 0x10,
                "a cell cannot hold its pixels"))
        return;
    font->cell_count = (size - 0x10) / cell_size;
    font->has_widths_in_cells =
        cell_size == least + 3 && field_at(file, block + size + 0x0C, 4) == 0x10;
    for (uint64_t i = 0; font->has_widths_in_cells && i < font->cell_count; i++)
        demand(file, field_at(file, block + 0x10 + i * cell_size + 1, 1) <= font->cell_width,
               "glyph %ju is wider than its cell", (uintmax_t)i);
}

uint64_t gx_sheet_size(uint64_t format, uint64_t width, uint64_t height)
{
    static const unsigned bits[] = {4, 8, 8, 16, 16, 16, 32};
    if (format >= sizeof bits / sizeof *bits)
        return 0;
    return padded(width, bits[format] <= 8 ? 8 : 4) * padded(height, bits[format] == 4 ? 8 : 4) *
           bits[format] / 8;
}

static uint64_t ctr_sheet_size(uint64_t format, uint64_t width, uint64_t height)
{
    static const unsigned bits[] = {32, 24, 16, 16, 16, 16, 16, 8, 8, 8, 4, 4, 4, 8};
    return format < sizeof bits / sizeof *bits ? width * height * bits[format] / 8 : 0;
}

static uint64_t gx2_sheet_size(uint64_t format, uint64_t width, uint64_t height)
{
    if (format == 8)
        return padded(width, 128) * padded(height, 16);
    if (format == 0 || format == 14)
        return padded(width, 32) * padded(height, 16) * 4;
    return padded(width, 128) / 4 * (padded(height, 64) / 4) *
           (format == 9 || format == 12 || format == 15 ? 8 : 16);
}

static uint64_t layer_size(const struct subject *file, uint64_t info)
{
    uint64_t format = field_at(file, info + 0x1D, 1);
    uint64_t side = format >= 0x1A ? 4 : 1;
    uint64_t bytes = format == 0x1A || format == 0x1D ? 8 : 16;
    if (side == 1)
        bytes = format == 0x02 ? 1 : 2 + 2 * (format == 0x0B);
    uint64_t row = padded(field_at(file, info + 0x24, 4), side) / side * bytes;
    uint64_t rows = padded(field_at(file, info + 0x28, 4), side) / side;
    if (field_at(file, info + 0x12, 2) == 1)
        return row * rows;
    return padded(row, 64) * padded(rows, (uint64_t)8 << (field_at(file, info + 0x34, 4) & 7));
}

static void check_bntx(const struct subject *file, uint64_t block, uint64_t start)
{
    uint64_t size = field_at(file, start + 0x1C, 4);
    uint64_t info = start + field_at(file, start + field_at(file, start + 0x28, 8), 8);
    uint64_t data_block = start + field_at(file, start + 0x30, 8);
    uint64_t relocations = start + field_at(file, start + 0x18, 4);
    if (!demand(file,
                holds_tag(file, info, "BRTI") && holds_tag(file, data_block, "BRTD") &&
                    holds_tag(file, relocations, "_RLT"),
                "an offset of the BNTX misses its block"))
        return;
    uint64_t count = field_at(file, block + 0x0A, 1);
    uint64_t data = start + field_at(file, start + field_at(file, info + 0x70, 8), 8);
    uint64_t data_size = field_at(file, info + 0x50, 4);
    demand(file, start + padded(size, 4) == block + field_at(file, block + 4, 4),
           "TGLP's size is not that of its BNTX");
    demand(file, count > 0 && field_at(file, block + 0x0C, 4) == size / count,
           "the bytes per sheet are not the BNTX's share");
    demand(file,
           field_at(file, info + 0x30, 4) == count && data_size == count * layer_size(file, info),
           "the layers do not match the sheets");
    demand(file,
           field_at(file, info + 0x24, 4) == field_at(file, block + 0x18, 2) &&
               field_at(file, info + 0x28, 4) == field_at(file, block + 0x1A, 2),
           "the texture has another size than the sheets");
    demand(file, padded(data + data_size, 0x1000) == relocations,
           "_RLT does not follow the padded layers");
    demand(file, data_block + field_at(file, data_block + 8, 4) == relocations,
           "BRTD's size is wrong");
    demand(file,
           start + field_at(file, relocations + 4, 4) == relocations &&
               start + field_at(file, relocations + 0x30, 4) +
                       field_at(file, relocations + 0x34, 4) ==
                   relocations,
           "_RLT's own offset or its second section is wrong");
}

static void check_sheet_data(const struct checked_font *font, uint64_t block, uint64_t data,
                             uint64_t count)
{
    static uint64_t (*const sizes[])(uint64_t, uint64_t, uint64_t) = {
        [ON_WII] = gx_sheet_size, [ON_3DS] = ctr_sheet_size, [ON_WII_U] = gx2_sheet_size};
    const struct subject *file = &font->file;
    uint64_t stride = field_at(file, block + 0x0C, 4);
    uint64_t needed =
        sizes[font->console](field_at(file, block + 0x12, 2) & 0x7FFF,
                             field_at(file, block + 0x18, 2), field_at(file, block + 0x1A, 2));
    demand(file, needed > 0 && stride == needed,
           "the bytes per sheet do not suit its size and format");
    demand(file, font->is_packed || data + count * stride == block + field_at(file, block + 4, 4),
           "TGLP's size does not include just its sheets");
}

static bool is_good_side(const struct checked_font *font, uint64_t side)
{
    return side <= 1024 && (font->console != ON_3DS || (side >= 8 && (side & (side - 1)) == 0));
}

void check_font_sheets(struct checked_font *font, uint64_t block)
{
    static const unsigned alignments[] = {
        [ON_WII] = 0x20, [ON_3DS] = 0x80, [ON_WII_U] = 0x2000, [ON_SWITCH] = 0x1000};
    const struct subject *file = &font->file;
    uint64_t data = field_at(file, block + 0x1C, 4) - font->address;
    if (font->is_ffnt && font->console == ON_3DS && holds_tag(file, data, "BNTX"))
        font->console = ON_SWITCH;
    uint64_t count =
        font->is_ffnt ? field_at(file, block + 0x0A, 1) : field_at(file, block + 0x10, 2);
    uint64_t columns = field_at(file, block + 0x14, 2);
    uint64_t rows = field_at(file, block + 0x16, 2);
    uint64_t width = field_at(file, block + 0x18, 2);
    uint64_t height = field_at(file, block + 0x1A, 2);
    font->cell_width = field_at(file, block + 8, 1);
    font->widest = field_at(file, block + 0x0B, 1);
    font->cell_count = columns * rows * count;
    demand(file, data >= block + 0x20 && data % alignments[font->console] == 0,
           "the sheets are not aligned");
    demand(file, is_good_side(font, width) && is_good_side(font, height),
           "the console cannot load a sheet of %ju x %ju", (uintmax_t)width, (uintmax_t)height);
    demand(file,
           columns * (font->cell_width + 1) <= width &&
               rows * (field_at(file, block + 9, 1) + 1) <= height,
           "the grid does not fit on its sheet");
    if (font->console == ON_SWITCH)
        check_bntx(file, block, data);
    else
        check_sheet_data(font, block, data, count);
}
