/* Writes one byte a pixel: A8 everywhere, or LA4 on 3DS and IA4 on Wii. */
#include "generators/nintendo_sheets.h"

#include "generators/packers.h"

enum {
    CTR_LA4 = 9,
    WII_IA4 = 2,
    BLOCK_HEIGHT = 2,
    BNTX_DATA = 0x1000
};

static int bit(int value, int number)
{
    return value >> number & 1;
}

static int gx2_place(int x, int y, int side, int sheet)
{
    int micro = (x & 7) | bit(y, 1) << 3 | bit(y, 0) << 4 | bit(y, 2) << 5;
    int linear = micro + 64 * (y / 16 * (side / 32) + x / 32);
    int bank =
        ((bit(x, 3) ^ bit(y, 3)) | (bit(x, 3) ^ bit(y, 5)) << 1 | (bit(x, 4) ^ bit(y, 4)) << 2) ^
        (2 * sheet & 7);
    return (linear & 255) | bank << 8 | linear >> 8 << 11;
}

static int block_linear_place(int x, int y, int side)
{
    return y / (8 * BLOCK_HEIGHT) * 512 * BLOCK_HEIGHT * (side / 64) + x / 64 * 512 * BLOCK_HEIGHT +
           y % (8 * BLOCK_HEIGHT) / 8 * 512 + x % 64 / 32 * 256 + y % 8 / 2 * 64 +
           x % 32 / 16 * 32 + y % 2 * 16 + x % 16;
}

static int place(const struct nintendo_style *style, int x, int y, int sheet)
{
    int side = style->sheet_side;
    if (style->console == WII)
        return (y / 4 * (side / 8) + x / 8) * 32 + y % 4 * 8 + x % 8;
    if (style->console == CTR)
        return (y / 8 * (side / 8) + x / 8) * 64 + (bit(x, 0) | bit(y, 0) << 1 | bit(x, 1) << 2 |
                                                    bit(y, 1) << 3 | bit(x, 2) << 4 |
                                                    bit(y, 2) << 5);
    if (style->console == WII_U)
        return gx2_place(x, side - 1 - y, side, sheet);
    return style->is_linear ? (side - 1 - y) * side + x : block_linear_place(x, side - 1 - y, side);
}

static uint8_t encode(const struct nintendo_style *style, struct rgba pixel)
{
    if (style->console == CTR && style->format == CTR_LA4)
        return (uint8_t)((pixel.r & 0xF0) | pixel.a >> 4);
    return style->console == WII && style->format == WII_IA4
               ? (uint8_t)((pixel.a & 0xF0) | pixel.r >> 4)
               : pixel.a;
}

static struct blob *write_sheet(const struct face *face, const struct nintendo_style *style,
                                const struct nintendo_sheets *sheets, int sheet)
{
    struct blob *out = blob_zeros((size_t)style->sheet_side * (size_t)style->sheet_side);
    int per_sheet = sheets->columns * sheets->rows;
    for (int cell = 0; cell < per_sheet && sheet * per_sheet + cell < face->glyph_count; cell++) {
        const struct face_glyph *glyph = &face->glyphs[sheet * per_sheet + cell];
        int left = cell % sheets->columns * (sheets->cell_width + 1) + 1;
        int top = cell / sheets->columns * (sheets->cell_height + 1) + 1;
        for (int y = 0; y < sheets->cell_height; y++)
            for (int x = 0; x < glyph->width; x++)
                out->bytes[place(style, left + x, top + y, sheet)] =
                    encode(style, face_pixel(glyph, glyph->left + x, y));
    }
    return out;
}

static struct blob *wrap_in_bntx(const struct nintendo_style *style,
                                 const struct nintendo_sheets *sheets)
{
    struct blob *out = BLOB("BNTX\0\0\0\0\0\0\4\0\xFF\xFE");
    pad_to(out, 0x20);
    put_text(out, "NX  ");
    put(out, "4888", 1, 0x38, BNTX_DATA - 0x10, 0x40);
    put_text(out, "BRTI");
    pad_to(out, BNTX_DATA);
    patch(out, 0x40 + 0x12, 2, style->is_linear);
    patch(out, 0x40 + 0x1C, 4, style->format << 8 | 1);
    patch(out, 0x40 + 0x24, 4, style->sheet_side);
    patch(out, 0x40 + 0x28, 4, style->sheet_side);
    patch(out, 0x40 + 0x30, 4, sheets->count);
    patch(out, 0x40 + 0x34, 4, BLOCK_HEIGHT / 2);
    patch(out, 0x40 + 0x50, 4, here(sheets->data));
    memcpy(out->bytes + 0x40 + 0x58, style->selectors ? style->selectors : "\2\3\4\5", 4);
    patch(out, 0x40 + 0x70, 8, 0xE0);
    patch(out, 0xE0, 8, BNTX_DATA);
    put_blob(out, sheets->data);
    pad_to(out, BNTX_DATA);

    int64_t relocations = here(out);
    memcpy(out->bytes + BNTX_DATA - 0x10, (char[]){'B', 'R', 'T', 'D'}, 4);
    patch(out, BNTX_DATA - 8, 4, relocations - (BNTX_DATA - 0x10));
    put_text(out, "_RLT");
    put(out, "444", relocations, 2, 0);
    put(out, "84444", 0, 0, 0xE8, 0, 0);
    put(out, "84444", 0, BNTX_DATA - 0x10, relocations - (BNTX_DATA - 0x10), 0, 0);
    patch(out, 0x18, 4, relocations);
    patch(out, 0x1C, 4, here(out));
    return out;
}

static void write_cells(const struct face *face, int bits, struct nintendo_sheets *sheets)
{
    sheets->sheet_size = (sheets->cell_width * sheets->cell_height * bits + 7) / 8;
    put_zeros(sheets->data, (size_t)(sheets->sheet_size * face->glyph_count));
    for (int i = 0; i < face->glyph_count; i++) {
        const struct face_glyph *glyph = &face->glyphs[i];
        for (int at = 0; at < sheets->cell_width * sheets->cell_height * bits; at++) {
            int alpha = face_pixel(glyph, glyph->left + at / bits % sheets->cell_width,
                                   at / bits / sheets->cell_width)
                            .a;
            sheets->data->bytes[i * sheets->sheet_size + at / 8] |=
                (uint8_t)(bit(alpha, 7 - at % bits) << (7 - at % 8));
        }
    }
}

struct nintendo_sheets write_nintendo_sheets(const struct face *face,
                                             const struct nintendo_style *style)
{
    struct nintendo_sheets sheets = {
        face_widest(face), face->line_height,
        .data = blob_new(style->console == WII || style->console == WII_U ? BIG : LITTLE)};
    if (style->console == DS) {
        write_cells(face, style->format, &sheets);
        return sheets;
    }
    sheets.columns = max_int(1, style->sheet_side / (sheets.cell_width + 1));
    sheets.rows = max_int(1, style->sheet_side / (sheets.cell_height + 1));
    sheets.count = style->texels ? 1 : (face->glyph_count - 1) / (sheets.columns * sheets.rows) + 1;
    for (int i = 0; i < sheets.count; i++) {
        const struct blob *sheet =
            style->texels ? style->texels : write_sheet(face, style, &sheets, i);
        sheets.sheet_size = here(sheet);
        if (style->magic[3] == 'A') {
            sheet = pack_nintendo_huffman(sheet, style->packs_nibbles);
            put_number(sheets.data, 4, here(sheet));
        }
        put_blob(sheets.data, sheet);
    }
    if (style->console == SWITCH) {
        sheets.data = wrap_in_bntx(style, &sheets);
        sheets.sheet_size = here(sheets.data) / sheets.count;
    }
    return sheets;
}
