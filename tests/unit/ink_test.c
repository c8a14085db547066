/* However letters are dressed, their BDF is that of the same letters in plain white. */
#include "generators/fonts.h"
#include "generators/styled_face.h"
#include "support/test.h"

static const struct face_style styles[] = {
    {.ink = PAINT_BLACK},
    {.ink = {255, 255, 255, 100}},
    {.ink = PAINT_WHITE, .outline = PAINT_BLACK},
    {.ink = PAINT_BLACK, .outline = PAINT_WHITE},
    {.ink = PAINT_WHITE, .outline = {200, 0, 40, 255}},
    {.ink = PAINT_WHITE, .outline = {255, 255, 255, 136}},
    {.ink = PAINT_WHITE, .shadow = PAINT_DIM, .shadow_step = 1},
    {.ink = PAINT_WHITE, .shadow = PAINT_DIM, .shadow_step = -1},
    {.ink = PAINT_WHITE, .shadow = PAINT_DIM, .shadow_step = 1, .outline = PAINT_BLACK},
    {.ink = PAINT_WHITE, .band = PAINT_DIM},
    {.ink = {160, 160, 160, 255}, .band = {200, 200, 200, 255}, .outline = PAINT_BLACK},
};

static const char *glyphs_in_bdf(const char *name)
{
    return strstr(text_of(format("%s/export/font.bdf", name)), "STARTCHAR");
}

/* One of the formats has colours, and the other alpha. */
static void given_beside_plain(const struct face *face, bool has_alpha)
{
    const struct nintendo_style grey_alpha = {"CFNT", CTR, 9, 1};
    const struct face *plain = face_styled((struct face_style){.ink = PAINT_WHITE});
    given("plain", has_alpha ? write_nintendo_font(plain, grey_alpha) : write_redguard_font(plain));
    given("styled", has_alpha ? write_nintendo_font(face, grey_alpha) : write_redguard_font(face));
}

TEST_EACH(ink_is_told_by_the_font_itself, styles)
{
    struct face_style style = styles[each];
    given_beside_plain(face_styled(style), style.ink.a < 255 || style.outline.a % 255 != 0);
    assert_has(glyphs_in_bdf("plain"), "\n0000\n7F00\n7F00\n6000\n");
    ck_assert_str_eq(glyphs_in_bdf("styled"), glyphs_in_bdf("plain"));
}

TEST(a_glyph_all_in_the_colour_of_the_outline_is_ink)
{
    struct face *mixed =
        face_styled((struct face_style){.ink = PAINT_WHITE, .outline = PAINT_BLACK});
    mixed->glyphs[3] = face_styled((struct face_style){.ink = PAINT_BLACK})->glyphs[3];
    given_beside_plain(mixed, false);
    ck_assert_str_eq(glyphs_in_bdf("styled"), glyphs_in_bdf("plain"));
}

TEST(a_few_opaque_pixels_do_not_make_the_letters_their_outline)
{
    struct face *face = face_styled((struct face_style){.ink = {255, 255, 255, 221}});
    for (const struct face_glyph *glyph = face->glyphs; glyph < face->glyphs + face->glyph_count;
         glyph++) {
        struct rgba *pixels = glyph->pixels;
        int width = glyph->width;
        for (int i = width + 1; i < width * (glyph->height - 1) - 1; i++)
            if (pixels[i].a && pixels[i - 1].a && pixels[i + 1].a && pixels[i - width].a &&
                pixels[i + width].a)
                pixels[i].a = 255;
    }
    given_beside_plain(face, true);
    ck_assert_str_eq(glyphs_in_bdf("styled"), glyphs_in_bdf("plain"));
}
