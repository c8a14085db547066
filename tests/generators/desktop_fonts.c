/* BDF and Windows FON. */
#include <stdio.h>

#include "generators/fonts.h"

static int64_t byte_of(const struct face_glyph *glyph, int left, int y)
{
    int64_t byte = 0;
    for (int x = left; glyph && x < left + 8; x++)
        byte = byte << 1 | is_fill(face_pixel(glyph, x, y));
    return byte;
}

struct blob *write_bdf(const struct face *face)
{
    struct blob *out = blob_new(LITTLE);
    char text[400];
    snprintf(text, sizeof text,
             "STARTFONT 2.1\nFONT sample\nSIZE 8 75 75\nFONTBOUNDINGBOX 8 8 0 0\nSTARTPROPERTIES "
             "4\nFONT_ASCENT %d\nFONT_DESCENT %d\n"
             "CHARSET_REGISTRY \"ISO8859\"\nCHARSET_ENCODING \"1\"\nENDPROPERTIES\nCHARS %d\n",
             face->baseline, face->line_height - face->baseline, face->glyph_count);
    put_text(out, text);
    for (const struct face_glyph *glyph = face->glyphs; glyph < face->glyphs + face->glyph_count;
         glyph++) {
        snprintf(text, sizeof text,
                 "STARTCHAR x\nENCODING %u\nSWIDTH 500 0\nDWIDTH %d 0\nBBX %d %d %d %d\nBITMAP\n",
                 glyph->code, glyph->advance, glyph->width, glyph->height, glyph->left,
                 face->baseline - glyph->top - glyph->height);
        put_text(out, text);
        for (int y = 0; y < glyph->height; y++) {
            for (int x = 0; x < glyph->width; x += 8) {
                snprintf(text, sizeof text, "%02X",
                         (unsigned)byte_of(glyph, glyph->left + x, glyph->top + y));
                put_text(out, text);
            }
            put_text(out, "\n");
        }
        put_text(out, "ENDCHAR\n");
    }
    put_text(out, "ENDFONT\n");
    return out;
}

static struct blob *write_fnt(const struct face *face)
{
    enum {
        HEADER = 118,
        CODES = 256
    };
    struct blob *out = blob_zeros(HEADER + 4 * (CODES + 1));
    patch(out, 0, 2, 0x200);
    patch(out, 68, 2, 8);
    patch(out, 74, 2, face->baseline);
    patch(out, 88, 2, face->line_height);
    patch(out, 96, 1, CODES - 1);
    for (uint32_t code = 0; code < CODES; code++) {
        const struct face_glyph *glyph = face_find(face, code);
        int width = glyph ? glyph->advance : 1;
        patch(out, HEADER + 4 * (size_t)code, 4, here(out) << 16 | width);
        for (int x = 0; x < width; x += 8)
            for (int y = 0; y < face->line_height; y++)
                put_number(out, 1, byte_of(glyph, x, y));
    }
    patch(out, 105, 4, here(out));
    put_string(out, "Sample");
    patch(out, 2, 4, here(out));
    return out;
}

struct blob *write_fon(const struct face *face, int count)
{
    enum {
        UNIT = 16,
        FIRST_FONT = 256
    };
    struct blob *font = write_fnt(face);
    struct blob *out = blob_zeros(128);
    pad_to(font, UNIT);
    memcpy(out->bytes, "MZ", 2);
    memcpy(out->bytes + 64, "NE", 2);
    patch(out, 0x3C, 4, 64);
    patch(out, 64 + 0x24, 2, 64);
    patch(out, 64 + 0x26, 2, FIRST_FONT - 64);
    put(out, "2224", 4, 0x8008, count, 0);
    for (int i = 0; i < count; i++)
        put(out, "2244", (FIRST_FONT + i * here(font)) / UNIT, here(font) / UNIT, 0, 0);
    pad_to(out, FIRST_FONT);
    for (int i = 0; i < count; i++)
        put_blob(out, font);
    return out;
}
