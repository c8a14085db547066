/* Text set from each export, by code that knows only that format, matches text/. */
#include <ft2build.h>
#include <stdlib.h>
#include FT_FREETYPE_H

#include "generators/fonts.h"
#include "support/test.h"

static void given_font(int variant)
{
    struct face *face = face_sample();
    face->glyphs[2].pixels[1] = (struct rgba){0, 0, 0, 255};
    face->glyphs[3].pixels[1] = (struct rgba){255, 255, 255, 100};
    const struct blob *fonts[] = {
        write_ea_font(face, 414),
        write_westwood_font(face_in_codepage(face, "CP437"), 3),
        write_nintendo_font(face, (struct nintendo_style){"FFNT", CTR, 9, 1, 16}),
    };
    given("font", fonts[variant]);
}

static struct image blank_like(const struct image *image)
{
    return (struct image){image->shape,
                          scratch((size_t)image->shape.width * image->shape.height, 4)};
}

static void draw_with_freetype(FT_Face font, const uint32_t *text, struct image *line)
{
    int ascent = (int)(font->size->metrics.ascender / 64);
    for (int pen = 0; *text; text++, pen += (int)(font->glyph->advance.x / 64)) {
        ck_assert_uint_ne(FT_Get_Char_Index(font, *text), 0);
        ck_assert_int_eq(FT_Load_Char(font, *text, FT_LOAD_RENDER), 0);
        const FT_Bitmap *bitmap = &font->glyph->bitmap;
        for (int y = 0; y < (int)bitmap->rows; y++)
            for (int x = 0; x < (int)bitmap->width; x++)
                if (bitmap->buffer[y * bitmap->pitch + x / 8] >> (7 - x % 8) & 1)
                    image_at(line, (size_t)pen + (size_t)(font->glyph->bitmap_left + x),
                             (size_t)ascent + (size_t)(y - font->glyph->bitmap_top))[3] = 255;
    }
}

TEST_TIMES(freetype_sets_the_bdf_as_text_does, 3)
{
    given_font(each);
    const struct blob *bdf = bytes_of("font/export/font.bdf");
    struct image expected = picture_of("font/text/BA \xC3\xB6!.png");
    struct image line = blank_like(&expected);
    FT_Library library;
    FT_Face font;
    ck_assert_int_eq(FT_Init_FreeType(&library), 0);
    ck_assert_int_eq(FT_New_Memory_Face(library, bdf->bytes, (FT_Long)bdf->size, 0, &font), 0);
    ck_assert_int_eq(FT_Select_Charmap(font, FT_ENCODING_UNICODE) | FT_Select_Size(font, 0), 0);
    draw_with_freetype(font, (const uint32_t[]){'B', 'A', ' ', 0xF6, '!', 0}, &line);
    FT_Done_FreeType(library);
    for (int y = 0; y < (int)line.shape.height; y++)
        for (int x = 0; x < (int)line.shape.width; x++)
            ck_assert_int_eq(colour_at(&line, x, y) != 0,
                             (colour_at(&expected, x, y) & 0x80000080) == 0x80000080);
}

/* The number after ` key=` in the line that starts with `start`; 0 if there is no such line. */
static int value_in(const char *description, const char *start, const char *key)
{
    const char *line = strstr(description, format("\n%s ", start));
    const char *found = line ? strstr(line, format(" %s=", key)) : NULL;
    return found ? (int)strtol(found + strlen(key) + 2, NULL, 10) : 0;
}

static void draw_from_bmfont(const uint32_t *text, struct image *line)
{
    const char *fnt = text_of("font/export/font.fnt");
    for (int pen = 0; *text; text++) {
        const char *glyph = format("char id=%u", *text);
        struct image page =
            picture_of(format("font/export/font_%d.png", value_in(fnt, glyph, "page")));
        ck_assert_int_eq((int)page.shape.height, value_in(fnt, "common", "scaleH"));
        int width = value_in(fnt, glyph, "width");
        int height = value_in(fnt, glyph, "height");
        int from[] = {value_in(fnt, glyph, "x"), value_in(fnt, glyph, "y")};
        int to[] = {pen + value_in(fnt, glyph, "xoffset"), value_in(fnt, glyph, "yoffset")};
        for (int y = 0; y < height; y++)
            for (int x = 0; x < width; x++)
                if (colour_at(&page, from[0] + x, from[1] + y))
                    memcpy(
                        image_at(line, (size_t)to[0] + (size_t)x, (size_t)to[1] + (size_t)y),
                        image_at(&page, (size_t)from[0] + (size_t)x, (size_t)from[1] + (size_t)y),
                        4);
        pen += value_in(fnt, glyph, "xadvance") +
               value_in(fnt, format("kerning first=%u second=%u", text[0], text[1]), "amount");
    }
}

static void assert_bmfont_sets(const uint32_t *text, const char *name)
{
    struct image expected = picture_of(format("font/text/%s.png", name));
    struct image line = blank_like(&expected);
    draw_from_bmfont(text, &line);
    ck_assert_mem_eq(line.pixels, expected.pixels,
                     (size_t)line.shape.width * line.shape.height * 4);
}

TEST_TIMES(the_bmfont_sets_text_as_text_does, 3)
{
    given_font(each);
    assert_bmfont_sets((const uint32_t[]){'A', 'V', 'A', 'B', ' ', 0xF6, 0}, "AVAB \xC3\xB6");
}

TEST(a_large_font_takes_several_pages)
{
    given("font", write_nintendo_font(face_patterned(3000, 32),
                                      (struct nintendo_style){"CFNT", CTR, 8, 1, 512}));
    ck_assert_str_eq(names_in("font/export"), "font.bdf|font.fnt|font_0.png|font_1.png");
    assert_bmfont_sets((const uint32_t[]){'A', 0xBB8, 0}, "A\xE0\xAE\xB8");
}
