/* FreeType reads export/font.ttf back, and compares it with the BDF and the pictures. */
#include <errno.h>
#include <ft2build.h>
#include FT_FREETYPE_H

#include "generators/fonts.h"
#include "generators/styled_face.h"
#include "support/test.h"

static const struct nintendo_style grey_alpha = {"CFNT", CTR, 9, 1, 256};
static FT_Library library;

static FT_Face open_export(const char *name)
{
    const struct blob *bytes = bytes_of(format("font/export/%s", name));
    FT_Face face;
    ck_assert(library || FT_Init_FreeType(&library) == 0);
    ck_assert_int_eq(FT_New_Memory_Face(library, bytes->bytes, (FT_Long)bytes->size, 0, &face), 0);
    return face;
}

static FT_Face open_at(int size)
{
    FT_Face face = open_export("font.ttf");
    ck_assert_int_eq(FT_Set_Pixel_Sizes(face, 0, (FT_UInt)size), 0);
    return face;
}

static void close_all(void)
{
    FT_Done_FreeType(library);
    library = NULL;
}

/* Of the glyph that was loaded last, from the pen and the baseline down: a coverage, or RGBA. */
static uint32_t drawn_at(FT_Face face, int x, int y)
{
    const FT_Bitmap *bitmap = &face->glyph->bitmap;
    x -= face->glyph->bitmap_left;
    y += face->glyph->bitmap_top;
    if (x < 0 || y < 0 || x >= (int)bitmap->width || y >= (int)bitmap->rows)
        return 0;
    const uint8_t *row = bitmap->buffer + (ptrdiff_t)y * bitmap->pitch;
    if (bitmap->pixel_mode == FT_PIXEL_MODE_MONO)
        return row[x / 8] >> (7 - x % 8) & 1 ? 255 : 0;
    if (bitmap->pixel_mode == FT_PIXEL_MODE_GRAY)
        return row[x];
    uint32_t argb = load_u32le(row + 4 * (ptrdiff_t)x);
    return argb << 8 | argb >> 24;
}

static int count_differences(FT_Face ttf, FT_Face bdf, int size)
{
    int count = 0;
    for (int y = -2 * size; y < size; y++)
        for (int x = -size; x < 2 * size; x++)
            count += drawn_at(ttf, x, y) != drawn_at(bdf, x, y);
    return count;
}

static const struct blob *make_font(int variant)
{
    switch (variant) {
    case 0:
        return write_ea_font(face_sample(), 414);
    case 1:
        return write_westwood_font(face_patterned(95, 11), 3);
    case 2:
        return write_nintendo_font(face_patterned(40, 37), grey_alpha);
    default:
        return write_redguard_font(
            face_styled((struct face_style){PAINT_WHITE, .outline = PAINT_BLACK}));
    }
}

TEST_TIMES(freetype_draws_the_pixels_of_the_bdf_at_the_native_size, 8)
{
    given("font", make_font(each / 2));
    FT_Int32 flags = FT_LOAD_RENDER | (each % 2 ? FT_LOAD_TARGET_MONO : 0);
    FT_Face bdf = open_export("font.bdf");
    ck_assert_int_eq(FT_Select_Size(bdf, 0), 0);
    int size = bdf->size->metrics.y_ppem;
    FT_Face ttf = open_at(size);
    ck_assert_int_eq(ttf->size->metrics.ascender, bdf->size->metrics.ascender);
    ck_assert_int_eq(ttf->size->metrics.height, 64L * size);
    FT_UInt index;
    FT_ULong character = FT_Get_First_Char(bdf, &index);
    ck_assert_uint_ne(index, 0);
    for (; index; character = FT_Get_Next_Char(bdf, character, &index)) {
        ck_assert_uint_ne(FT_Get_Char_Index(ttf, character), 0);
        ck_assert(!FT_Load_Char(bdf, character, flags) && !FT_Load_Char(ttf, character, flags));
        ck_assert_int_eq(ttf->glyph->advance.x, bdf->glyph->advance.x);
        ck_assert_int_eq(count_differences(ttf, bdf, size), 0);
    }
    close_all();
}

TEST(pixels_merge_into_outlines)
{
    given("font", write_nintendo_font(face_styled((struct face_style){PAINT_WHITE}), grey_alpha));
    FT_Face ttf = open_at(14);
    ck_assert_int_eq(FT_Load_Char(ttf, 'H', FT_LOAD_NO_SCALE), 0);
    ck_assert(ttf->glyph->outline.n_contours == 1 && ttf->glyph->outline.n_points == 12);
    ck_assert_int_eq(FT_Load_Char(ttf, 'O', FT_LOAD_NO_SCALE), 0);
    ck_assert_int_eq(ttf->glyph->outline.n_contours, 2);
    ck_assert(!FT_HAS_COLOR(ttf));
    close_all();
}

static long kerning_of(FT_Face ttf, FT_ULong first, FT_ULong second)
{
    FT_Vector kerning;
    ck_assert_int_eq(FT_Get_Kerning(ttf, FT_Get_Char_Index(ttf, first),
                                    FT_Get_Char_Index(ttf, second), FT_KERNING_UNFITTED, &kerning),
                     0);
    return kerning.x / 64;
}

TEST(it_has_the_name_and_the_kerning)
{
    given("font", write_ea_font(face_sample(), 414));
    FT_Face ttf = open_at(8);
    ck_assert_str_eq(ttf->family_name, "font");
    ck_assert_str_eq(FT_Get_Postscript_Name(ttf), "font-Regular");
    ck_assert_int_eq(kerning_of(ttf, 'A', 'V'), -2);
    ck_assert_int_eq(kerning_of(ttf, 'A', 'B'), 1);
    ck_assert_int_eq(kerning_of(ttf, 'B', 'A'), 0);
    close_all();
}

TEST(more_gaps_than_the_short_map_holds_lose_no_character)
{
    struct face *face = face_patterned(9000, 4);
    for (int i = 0; i < face->glyph_count; i++)
        face->glyphs[i].code = 0x100 + 2 * (uint32_t)i;
    given("font", write_westwood_unicode_font(face));
    FT_Face ttf = open_at(4);
    ck_assert_uint_eq(FT_Get_Char_Index(ttf, 0x100 + 2 * 8999), 9000);
    ck_assert_uint_eq(FT_Get_Char_Index(ttf, 0x101), 0);
    close_all();
}

static const struct face_style dressed[] = {
    {.ink = PAINT_WHITE, .outline = PAINT_BLACK},
    {.ink = {255, 200, 0, 255}, .band = {0, 200, 255, 255}},
    {.ink = PAINT_WHITE, .shadow = {200, 0, 0, 255}, .shadow_step = 1, .outline = PAINT_BLACK},
};

TEST_EACH(layers_give_the_glyphs_own_colours, dressed)
{
    given("font", write_redguard_font(face_styled(dressed[each])));
    struct image picture = picture_of("font/glyphs/004F.png");
    FT_Face ttf = open_at(14);
    int ascent = (int)(ttf->size->metrics.ascender / 64);
    ck_assert_int_eq(FT_Load_Char(ttf, 'O', FT_LOAD_RENDER | FT_LOAD_COLOR), 0);
    ck_assert_int_eq(ttf->glyph->bitmap.pixel_mode, FT_PIXEL_MODE_BGRA);
    for (int y = 0; y < (int)picture.shape.height; y++)
        for (int x = 0; x < (int)picture.shape.width; x++)
            ck_assert_uint_eq(drawn_at(ttf, x, y - ascent), colour_at(&picture, x, y));
    close_all();
}

TEST(it_opens_by_name_and_is_listed_only_on_request)
{
    given("font", make_font(0));
    ck_assert_str_eq(names_in("font/export"), "font.bdf|font.fnt|font_0.png");
    const struct blob *first = bytes_of("font/export/font.ttf");
    ck_assert_int_eq(stat_of("font/export/font.ttf").st_size, (off_t)first->size);
    options.show = SHOW_TTF;
    reopen();
    ck_assert_str_eq(names_in("font"), "font.txt|metrics.tsv|kerning.tsv|export");
    ck_assert_str_eq(names_in("font/export"), "font.ttf");
    ck_assert_int_eq(errno_of("font/export/font.bdf"), ENOENT);
    assert_same_bytes(bytes_of("font/export/font.ttf"), first);
}
