#include "generators/fonts.h"
#include "generators/pictures.h"

/* Glyphs lie in a grid of equal cells. */
struct sheet {
    const struct face *face;
    int cell_width, columns, width, height;
};

static struct rgba sheet_pixel(const struct sheet *sheet, int x, int y)
{
    int line = sheet->face->line_height;
    int number = y / line * sheet->columns + x / sheet->cell_width;
    if (x / sheet->cell_width >= sheet->columns || number >= sheet->face->glyph_count)
        return (struct rgba){0};
    const struct face_glyph *glyph = &sheet->face->glyphs[number];
    return face_pixel(glyph, glyph->left + x % sheet->cell_width, glyph->top + y % line);
}

static struct blob *write_bitmap(const struct sheet *sheet, int version)
{
    struct blob *data = blob_new(LITTLE);
    for (int y = 0; y < sheet->height; y++) {
        for (int x = 0; x < sheet->width; x++) {
            struct rgba pixel = sheet_pixel(sheet, x, y);
            if (version >= 400)
                put(data, "1111", pixel.b, pixel.g, pixel.r, pixel.a);
            else if (version >= 200)
                put_number(data, 1, pixel.a);
            else if (x % 2 == 0)
                put_number(data, 1, (pixel.a & 0xF0) | sheet_pixel(sheet, x + 1, y).a >> 4);
        }
    }
    struct blob *ramp = blob_new(LITTLE);
    for (int alpha = 0; alpha < 256; alpha++)
        put(ramp, "31", 0xFFFFFF, alpha);
    int type = version >= 400 ? 0x7D : 0x7A + (version >= 200);
    return write_ea_record(type, sheet->width, sheet->height, data,
                           version == 356 ? write_ea_record(0x2A, 256, 1, ramp, NULL) : NULL);
}

/* Puts the pairs that end in this code, and returns their count. */
static int put_pairs(struct blob *out, const struct face *face, uint32_t second, int version)
{
    int count = 0;
    for (int i = 0; i < face->pair_count; i++) {
        const struct face_pair *pair = &face->pairs[i];
        if (pair->second != second)
            continue;
        if (version >= 310)
            put(out, "211", pair->first, pair->adjust, second);
        else
            put(out, "2213", pair->first, second, pair->adjust, 0);
        count++;
    }
    return count;
}

struct blob *write_ea_font(const struct face *face, int version)
{
    struct sheet sheet = {face, face_widest(face), min_int(16, face->glyph_count)};
    sheet.width = (int)round_up((uint64_t)sheet.cell_width * (uint64_t)sheet.columns, 8);
    sheet.height = (face->glyph_count + sheet.columns - 1) / sheet.columns * face->line_height;
    struct blob *out = BLOB("FNTF");
    struct blob *pairs = blob_new(LITTLE);
    int pair_count = 0;
    int ascent = version >= 200 ? face->baseline : face->line_height;
    int64_t glyphs_at = version >= 300 ? 128 : 32;
    put(out, "4224211444", 0, version, face->glyph_count, version >= 400 ? 1 << 18 | 1 << 16 : 0, 0,
        ascent, face->line_height - ascent, glyphs_at, 0, 0);
    if (version >= 300) {
        put(out, "44", -1, face->line_height);
        pad_to(out, 64);
        put_float(out, 1.0 / sheet.width);
        put_float(out, 1.0 / sheet.height);
        pad_to(out, 128);
    }
    for (int i = 0; i < face->glyph_count; i++) {
        const struct face_glyph *glyph = &face->glyphs[i];
        int owned = version >= 200 ? put_pairs(pairs, face, glyph->code, version) : 0;
        put(out, "21122111", glyph->code, glyph->width, glyph->height,
            (int64_t)(i % sheet.columns) * sheet.cell_width,
            (int64_t)(i / sheet.columns) * face->line_height, version >= 400 ? 0 : glyph->advance,
            glyph->left, glyph->top);
        if (version >= 200)
            put_number(out, 1, version >= 310 ? owned : 0);
        if (version >= 400)
            put(out, "22", owned ? pair_count : 0, glyph->advance);
        pair_count += owned;
    }
    if (pair_count > 0) {
        patch(out, 24, 4, here(out));
        put_number(out, 4, pair_count);
        put_blob(out, pairs);
    }
    pad_to(out, 16);
    patch(out, 28, 4, here(out));
    put_blob(out, write_bitmap(&sheet, version));
    patch(out, 4, 4, here(out));
    return out;
}
