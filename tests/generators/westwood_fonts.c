#include "generators/fonts.h"

static void put_bit_rows(struct blob *out, const struct face_glyph *glyph, int row_bytes, int rows)
{
    for (int y = 0; y < rows; y++) {
        for (int x = 0; x < 8 * row_bytes; x++) {
            put_zeros(out, x % 8 == 0);
            out->bytes[out->size - 1] |= (uint8_t)(is_fill(face_pixel(glyph, x, y)) << (7 - x % 8));
        }
    }
}

static struct blob *write_cell_font(const struct face *face)
{
    struct blob *out = blob_zeros(2);
    int width = 1;
    for (int code = 0; code < 128; code++) {
        const struct face_glyph *glyph = face_find(face, (uint32_t)code);
        width = clamp_int(glyph ? glyph->advance : 0, width, 8);
        put_number(out, 2, 0x104 + code * face->line_height);
    }
    put(out, "11", face->line_height, width);
    for (uint32_t code = 0; code < 128; code++)
        put_bit_rows(out, face_find(face, code), 1, face->line_height);
    patch(out, 0, 2, here(out) - 2);
    return out;
}

static int index_at(const struct face_glyph *glyph, int x, int y)
{
    struct rgba pixel = x < glyph->advance ? face_pixel(glyph, x, y) : (struct rgba){0};
    return is_fill(pixel) ? 1 : 3 * is_outline(pixel);
}

static void put_index_rows(struct blob *out, const struct face_glyph *glyph, int version)
{
    for (int y = glyph->top; y < glyph->top + glyph->height; y++)
        for (int x = 0; x < glyph->advance; x += version == 3 ? 2 : 1)
            put_number(out, 1,
                       index_at(glyph, x, y) | (version == 3 ? index_at(glyph, x + 1, y) << 4 : 0));
}

struct blob *write_westwood_font(const struct face *face, int version)
{
    if (version == 2)
        return write_cell_font(face);
    int64_t count = (int64_t)min_u64(256, face->glyphs[face->glyph_count - 1].code + 1);
    int64_t pixels_at = 20 + (version == 3 ? 3 : 5) * count;
    struct blob *offsets = blob_new(LITTLE);
    struct blob *widths = blob_new(LITTLE);
    struct blob *rows = blob_new(LITTLE);
    struct blob *pixels = blob_new(LITTLE);
    for (uint32_t code = 0; code < count; code++) {
        const struct face_glyph *glyph = face_find(face, code);
        put_number(offsets, 2, glyph ? here(pixels) + (version == 3 ? pixels_at : 0) : 0);
        put_number(widths, 1, glyph ? glyph->advance : 0);
        put(rows, "11", glyph ? glyph->top : 0, glyph ? glyph->height : 0);
        if (glyph)
            put_index_rows(pixels, glyph, version);
    }
    struct blob *out = blob_new(LITTLE);
    put(out, "2222222", pixels_at + here(pixels) + (version == 3 ? here(rows) : 0),
        version == 3 ? 0x0500 : 2, 14, 20, 20 + 2 * count, pixels_at,
        version == 3 ? pixels_at + here(pixels) : 20 + 3 * count);
    put(out, "21111", version == 3 ? 0x1012 : 0, 0, version == 3 ? count - 1 : 0, face->line_height,
        face_widest(face));
    put_blob(out, offsets);
    put_blob(out, widths);
    put_blob(out, version == 3 ? pixels : rows);
    put_blob(out, version == 3 ? rows : pixels);
    return out;
}

struct blob *write_westwood_unicode_font(const struct face *face)
{
    const int stride = 3;
    struct blob *out = BLOB("fonT");
    put(out, "444444", 20, stride, face->line_height, face->line_height, face->glyph_count,
        1 + stride * face->line_height);
    put_zeros(out, (size_t)2 * 65536);
    for (int i = 0; i < face->glyph_count; i++) {
        const struct face_glyph *glyph = &face->glyphs[i];
        patch(out, 0x1C + 2 * glyph->code, 2, i + 1);
        put_number(out, 1, max_int(glyph->advance - 1, glyph->left + glyph->width));
        put_bit_rows(out, glyph, stride, face->line_height);
    }
    return out;
}

static int64_t blade_runner_pixel(struct rgba pixel)
{
    return pixel.a < 128 ? 0x8000 : pixel.r >> 3 << 10 | pixel.g >> 3 << 5 | pixel.b >> 3;
}

/* The game adds 1 to every width. Codes without a glyph get a blank record. */
struct blob *write_blade_runner_font(const struct face *face)
{
    int64_t count = (int64_t)min_u64(256, face->glyphs[face->glyph_count - 1].code + 2);
    struct blob *records = blob_zeros(20);
    struct blob *pixels = blob_new(LITTLE);
    int widest = 1;
    for (uint32_t code = 0; code + 1 < count; code++) {
        const struct face_glyph *found = face_find(face, code);
        struct face_glyph glyph = found ? *found : (struct face_glyph){0};
        int width = max_int(glyph.advance - 1, glyph.width);
        widest = max_int(widest, width);
        put(records, "44444", glyph.left, glyph.top, width, glyph.height, here(pixels) / 2);
        for (int y = glyph.top; y < glyph.top + glyph.height; y++)
            for (int x = glyph.left; x < glyph.left + width; x++)
                put_number(pixels, 2, blade_runner_pixel(face_pixel(&glyph, x, y)));
    }
    struct blob *out = blob_new(LITTLE);
    put(out, "4444", count, widest, face->line_height, here(pixels) / 2);
    put_blob(out, records);
    put_blob(out, pixels);
    return out;
}
