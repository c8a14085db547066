#include "generators/fonts.h"

static void put_chunk(struct blob *out, const char *tag, const struct blob *payload)
{
    put_text(out, tag);
    put_number(out, 4, here(payload));
    put_blob(out, payload);
}

/* Adds the colour if it is new and there is room. */
static int64_t index_of(struct blob *palette, struct rgba pixel)
{
    const uint8_t colour[] = {pixel.r >> 2, pixel.g >> 2, pixel.b >> 2};
    if (pixel.a < 128)
        return 0;
    for (size_t i = 1; i < palette->size / 3; i++)
        if (memcmp(palette->bytes + 3 * i, colour, 3) == 0)
            return (int64_t)i;
    if (palette->size < 768)
        put_bytes(palette, colour, 3);
    return here(palette) / 3 - 1;
}

/* The game adds the width of `!` to the space, and 1 to every width. */
static void put_record(struct blob *out, struct blob *palette, const struct face_glyph *glyph)
{
    if (!glyph || glyph->height == 0) {
        put(out, "222221", glyph != NULL, 0, 0, 1, 1, 0);
        return;
    }
    int width = max_int(glyph->advance - 1, glyph->width);
    put(out, "22222", 1, glyph->left, glyph->top, width, glyph->height);
    for (int y = 0; y < glyph->height; y++)
        for (int x = 0; x < width; x++)
            put_number(out, 1,
                       index_of(palette, face_pixel(glyph, glyph->left + x, glyph->top + y)));
}

struct blob *write_redguard_font(const struct face *face)
{
    uint32_t first = face->glyphs[0].code;
    uint32_t last = face->glyphs[face->glyph_count - 1].code;
    struct blob *header = blob_of(face->name, min_u64(31, strlen(face->name)));
    struct blob *palette = blob_hex("3F 00 3F");
    struct blob *records = blob_new(LITTLE);
    pad_to(header, 32);
    put(header, "226222242", 0, 0, 0, face_widest(face), face->line_height, first, last - first + 1,
        0, 1);
    for (uint32_t code = first; code <= last; code++)
        put_record(records, palette, face_find(face, code));
    pad_to(palette, 768);
    struct blob *out = blob_new(BIG);
    put_chunk(out, "FNHD", header);
    put_chunk(out, "BPAL", palette);
    put_chunk(out, "FBMP", records);
    put_text(out, "END ");
    return out;
}
