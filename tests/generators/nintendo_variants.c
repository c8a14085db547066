#include "generators/nintendo_variants.h"

#include <err.h>

static void put_block(struct blob *out, const char *tag, struct blob *body, size_t alignment)
{
    size_t start = out->size;
    put_text(out, tag);
    put_zeros(out, 4);
    put_blob(out, body);
    pad_to(out, alignment);
    patch(out, start + 4, 4, here(out) - (int64_t)start);
}

/* A cell that starts at the pen, or at the glyph's ink if that lies left of it. */
static int cell_left(const struct face_glyph *glyph)
{
    return min_int(glyph->left, 0);
}

static int widest_cell(const struct face *face)
{
    int widest = 1;
    for (const struct face_glyph *glyph = face->glyphs; glyph < face->glyphs + face->glyph_count;
         glyph++)
        widest =
            max_int(widest, max_int(glyph->advance, glyph->left + glyph->width) - cell_left(glyph));
    return widest;
}

/* The letter is 1, and with two bits its outline is 2. */
static void put_cell(struct blob *out, const struct face *face, const struct face_glyph *glyph,
                     int width, int bits)
{
    size_t start = out->size;
    put_zeros(out, (size_t)(width * face->line_height * bits + 7) / 8);
    for (int i = 0; i < width * face->line_height; i++) {
        struct rgba pixel = face_pixel(glyph, glyph->left + i % width, i / width);
        int value = is_fill(pixel) ? 1 : 2 * (bits == 2 && is_outline(pixel));
        out->bytes[start + (size_t)(i * bits / 8)] |= (uint8_t)(value << (8 - bits - i * bits % 8));
    }
}

static struct blob *write_cells(const struct face *face, int bits, bool has_widths)
{
    struct blob *out = blob_new(LITTLE);
    int width = widest_cell(face);
    put(out, "1121111", width, face->line_height,
        (width * face->line_height * bits + 7) / 8 + 3 * has_widths, face->baseline, width, bits,
        0);
    for (const struct face_glyph *glyph = face->glyphs; glyph < face->glyphs + face->glyph_count;
         glyph++) {
        if (has_widths)
            put(out, "111", glyph->left, glyph->width, glyph->advance);
        put_cell(out, face, glyph, width, bits);
    }
    return out;
}

static struct blob *write_nftr(const struct face *face, int version, struct blob *cells,
                               struct blob *widths)
{
    struct blob *out = BLOB("RTFN");
    struct blob *info = blob_new(LITTLE);
    struct blob *map = blob_new(LITTLE);
    put(out, "22422", 0xFEFF, version, 0, 0x10, 4);
    put(info, "1121111444", 0, face->line_height, 1, 0, 2, version == 1 ? 0 : 3, version != 1, 0, 0,
        0);
    put(map, "22442", 0, 0xFFFF, 2, 0, face->glyph_count);
    for (int i = 0; i < face->glyph_count; i++)
        put(map, "22", face->glyphs[i].code, i);
    put_block(out, "FNIF", info, 4);
    patch(out, 0x20, 4, here(out) + 8);
    put_block(out, "PLGC", cells, 4);
    patch(out, 0x24, 4, here(out) + 8);
    put_block(out, "HDWC", widths, 4);
    patch(out, 0x28, 4, here(out) + 8);
    put_block(out, "PAMC", map, 4);
    patch(out, 8, 4, here(out));
    return out;
}

struct blob *write_early_nftr(const struct face *face)
{
    struct blob *widths = blob_new(LITTLE);
    put(widths, "224", 0, face->glyph_count - 1, 0);
    for (int i = 0; i < face->glyph_count; i++)
        put(widths, "11", face->glyphs[i].left, face->glyphs[i].advance - face->glyphs[i].left);
    return write_nftr(face, 0x0001, write_cells(face, 1, false), widths);
}

/* The common advances are 4, 5 and 6. The face has at most 512 glyphs, so none collide. */
struct blob *write_pokemon_nftr(const struct face *face)
{
    struct blob *widths = blob_new(LITTLE);
    size_t slots = 0x10 + round_up((uint64_t)face->glyph_count, 16) / 4;
    put(widths, "1111444", 4, 5, 6, 0, 0x10, (int64_t)slots, (int64_t)slots + 512);
    pad_to(widths, slots + 512);
    for (int i = 0; i < face->glyph_count; i++) {
        int advance = face->glyphs[i].advance;
        int choice = advance >= 4 && advance <= 6 ? advance - 4 : 3;
        widths->bytes[0x10 + i / 4] |= (uint8_t)(choice << (6 - i % 4 * 2));
        widths->bytes[slots + (size_t)i % 512] = (uint8_t)(choice == 3 ? advance : 0);
    }
    return write_nftr(face, 0x0101, write_cells(face, 2, true), widths);
}

static struct blob *write_bfn_sheets(const struct face *face, struct bfn_style style, int first,
                                     int end)
{
    int side = style.sheet_side;
    int width = widest_cell(face);
    int columns = side / width;
    int per_sheet = columns * (side / face->line_height);
    struct blob *out = blob_new(BIG);
    put(out, "22224222222", first, end - 1, width, face->line_height, (int64_t)side * side,
        style.format, columns, side / face->line_height, side, side, 0);
    size_t start = out->size;
    put_zeros(out, (size_t)((end - first - 1) / per_sheet + 1) * (size_t)(side * side));
    for (int cell = 0; cell < end - first; cell++) {
        const struct face_glyph *glyph = &face->glyphs[first + cell];
        for (int i = 0; i < width * face->line_height; i++) {
            struct rgba pixel = face_pixel(glyph, cell_left(glyph) + i % width, i / width);
            int x = cell % columns * width + i % width;
            int y = cell % per_sheet / columns * face->line_height + i / width;
            int place = cell / per_sheet * side * side + (y / 4 * (side / 8) + x / 8) * 32 +
                        y % 4 * 8 + x % 8;
            out->bytes[start + (size_t)place] =
                style.format == 1 ? pixel.a : (uint8_t)((pixel.a & 0xF0) | pixel.r >> 4);
        }
    }
    return out;
}

static struct blob *write_bfn_widths(const struct face *face, int first, int end)
{
    struct blob *out = blob_new(BIG);
    put(out, "22", first, end - 1);
    for (int i = first; i < end; i++)
        put(out, "11", -cell_left(&face->glyphs[i]), face->glyphs[i].advance);
    return out;
}

static struct blob *write_bfn_map(const struct face *face, int method)
{
    uint32_t first = face->glyphs[0].code;
    uint32_t last = face->glyphs[face->glyph_count - 1].code;
    const int64_t counts[] = {0, 1, last - first + 1, face->glyph_count};
    struct blob *out = blob_new(BIG);
    put(out, "2222", method, first, last, counts[method]);
    if (method == 1)
        put_number(out, 2, 0); /* the index of 889F */
    for (uint32_t code = first; method == 2 && code <= last; code++)
        put_number(out, 2, face_find(face, code) ? face_find(face, code) - face->glyphs : 0);
    for (int i = 0; method == 3 && i < face->glyph_count; i++)
        put(out, "22", face->glyphs[i].code, i);
    return out;
}

struct blob *write_bfn(const struct face *face, struct bfn_style style)
{
    struct blob *out = blob_new(BIG);
    struct blob *info = blob_new(BIG);
    put_text(out, "FONTbfn1");
    put(out, "44", 0, style.split ? 6 : 4);
    pad_to(out, 0x20);
    put(info, "222222", style.encoding, face->baseline, face->line_height - face->baseline,
        widest_cell(face), face->line_height, 0);
    put_block(out, "INF1", info, 0x20);
    if (style.split)
        put_block(out, "GLY1", write_bfn_sheets(face, style, 0, style.split), 0x20);
    put_block(out, "GLY1", write_bfn_sheets(face, style, style.split, face->glyph_count), 0x20);
    put_block(out, "MAP1", write_bfn_map(face, style.method), 0x20);
    if (style.split)
        put_block(out, "WID1", write_bfn_widths(face, 0, style.split), 0x20);
    put_block(out, "WID1", write_bfn_widths(face, style.split, face->glyph_count), 0x20);
    patch(out, 8, 4, here(out));
    return out;
}

size_t block_at(const struct blob *font, const char *tag)
{
    const uint8_t *found = memmem(font->bytes, font->size, tag, 4);
    if (!found)
        errx(1, "the font has no %s", tag);
    return (size_t)(found - font->bytes);
}
