#include "generators/fonts.h"

enum {
    SLOTS = 509,
    SIDE = 16,
    BOX_ROWS = 14
};

static const struct face_glyph *glyph_at(const struct face *face, uint32_t code)
{
    if (code >= 0x121 && code < 0x12B)
        return face_find(face, code - 0x121 + '0');
    if (code >= 0x12B && code < 0x145)
        return face_find(face, code - 0x12B + 'A');
    return code >= 0x145 && code < 0x15F ? face_find(face, code - 0x145 + 'a') : NULL;
}

static int64_t row_of(const struct face_glyph *glyph, int left, int y)
{
    int64_t word = 0;
    for (int x = left; glyph && x < left + 8; x++) {
        struct rgba pixel = face_pixel(glyph, x, y);
        word = word << 2 | (is_fill(pixel)                       ? 1
                            : is_outline(pixel)                  ? 2
                            : x < glyph->advance && y < BOX_ROWS ? 3
                                                                 : 0);
    }
    return word;
}

struct blob *write_pokemon_font(const struct face *face)
{
    struct blob *out = blob_new(LITTLE);
    put(out, "4441111", 16, 16 + 64 * SLOTS, SLOTS, SIDE, SIDE, 2, 2);
    for (uint32_t code = 1; code <= SLOTS; code++)
        for (int tile = 0; tile < 4; tile++)
            for (int y = 0; y < 8; y++)
                put_number(out, 2, row_of(glyph_at(face, code), tile % 2 * 8, tile / 2 * 8 + y));
    for (uint32_t code = 1; code <= SLOTS; code++)
        put_number(out, 1, glyph_at(face, code) ? glyph_at(face, code)->advance : 0);
    return out;
}
