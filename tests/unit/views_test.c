#include <errno.h>

#include "generators/fonts.h"
#include "image/png_write.h"
#include "support/test.h"

static void given_font(const struct face *face)
{
    given("font", write_ea_font(face, 414));
}

TEST(a_png_has_its_promised_size_across_block_borders)
{
    static const uint32_t sides[] = {1, 2, 63, 255, 256, 257, 514};
    for (size_t i = 0; i < 4 * COUNT_OF(sides) * COUNT_OF(sides); i++) {
        enum pixel_layout layout = 1 + i % 4;
        struct image_shape shape = {sides[i / 4 % COUNT_OF(sides)], sides[i / 4 / COUNT_OF(sides)],
                                    layout, layout == LAYOUT_INDEXED ? 1 + (unsigned)i : 0};
        struct image image;
        struct buffer png = {0};
        struct error error = {0};
        ck_assert(image_create(&image, shape, &error) && png_append(&png, &image, NULL, &error));
        ck_assert_uint_eq(png.size, png_stored_size(&shape));
        given(format("%zu.png", i), blob_of(png.bytes, png.size));
        ck_assert_uint_eq(picture_of(format("%zu.png", i)).shape.height, shape.height);
        image_destroy(&image);
        buffer_free(&png);
    }
}

TEST(a_font_folder_has_the_whole_layout)
{
    given_font(face_sample());
    ck_assert_str_eq(names_in("font"), "font.txt|metrics.tsv|kerning.tsv|specimen.png|glyphs|"
                                       "metrics|preview|charts|atlas|export|text");
    assert_has(names_in("font/preview"), "00032_0020.png|00033_0021.png|00065_0041_A.png|");
    ck_assert_str_eq(names_in("font/charts"), "000_0000-00FF.png");
    ck_assert_str_eq(names_in("font/export"), "font.bdf|font.fnt|font_0.png");
    ck_assert_str_eq(names_in("font/text"), "");
    assert_has(text_of("font/font.txt"), "format: EA FFN\nversion: 414\nglyphs: 8\nline_height: "
                                         "8\nbaseline: 6\nencoding: Unicode\nkerning_pairs: 3\n");
    assert_has(text_of("font/metrics.tsv"),
               "code\tunicode\tchar\twidth\theight\tleft\ttop\tadvance\tname");
    assert_has(text_of("font/metrics.tsv"), "\n0020\tU+0020\t' '\t0\t0\t0\t0\t4\tSPACE");
    assert_has(text_of("font/metrics/0041.txt"),
               "code: 0041\nunicode: U+0041\nchar: 'A'\nwidth: 6\nheight: 6\nleft: 1\ntop: "
               "2\nadvance: 8\nname: LATIN CAPITAL LETTER A\nindex: 2\n");
    ck_assert_uint_eq(picture_of("font/glyphs/0020.png").shape.width, 1);
}

static const char *const other_spellings[] = {
    "glyphs/41.png",     "glyphs/00041.png", "glyphs/00e9.png", "glyphs/0041~1.png",
    "glyphs/0041~2.png", "glyphs/0041.txt",  "glyphs/0040.png", "preview/00065_0041.png",
    "atlas/0.png",       "atlas/001.png",    "text/A"};

TEST_EACH(only_listed_spellings_exist, other_spellings)
{
    given_font(face_sample());
    ck_assert_int_eq(errno_of(format("font/%s", other_spellings[each])), ENOENT);
}

TEST(a_control_character_has_no_char)
{
    given("font", write_westwood_font(face_sample(), 3));
    assert_has(text_of("font/metrics/0009.txt"), "unicode: U+0009\nwidth: 0\n");
    assert_has(text_of("font/metrics.tsv"), "\n000A\tU+000A\t\t0\t");
}

static int count_colour(const struct image *image, uint32_t colour, uint32_t mask)
{
    int count = 0;
    for (int y = 0; y < (int)image->shape.height; y++)
        for (int x = 0; x < (int)image->shape.width; x++)
            count += (colour_at(image, x, y) & mask) == colour;
    return count;
}

static int count_white(const char *path)
{
    struct image image = picture_of(path);
    return count_colour(&image, 0xFFFFFFFF, 0xFFFFFFFF);
}

static const char *const for_people[] = {"font/preview/00065_0041_A.png",
                                         "font/charts/000_0000-00FF.png", "font/specimen.png"};

TEST_EACH(pictures_for_people_are_opaque_and_enlarged, for_people)
{
    given_font(face_sample());
    struct image image = picture_of(for_people[each]);
    ck_assert_int_eq(count_colour(&image, 0xFF, 0xFF),
                     (int)(image.shape.width * image.shape.height));
    ck_assert_int_gt(count_white(for_people[each]), 16L * count_white("font/glyphs/0041.png"));
}

TEST(previews_share_one_whole_scale)
{
    given_font(face_sample());
    struct image preview = picture_of("font/preview/00065_0041_A.png");
    ck_assert(preview.shape.width == preview.shape.height && preview.shape.width >= 96 &&
              preview.shape.width <= 112);
    ck_assert_int_eq(count_white("font/preview/00065_0041_A.png"),
                     11L * 11 * count_white("font/glyphs/0041.png"));
    ck_assert_int_eq(count_white("font/preview/00033_0021.png"),
                     11L * 11 * count_white("font/glyphs/0021.png"));
}

TEST(text_is_set_with_advances_kerning_and_lines)
{
    const struct face *face = face_sample();
    given_font(face);
    const struct face_glyph *a = face_find(face, 'A');
    const struct face_glyph *v = face_find(face, 'V');
    struct image text = picture_of("font/text/AV%0AV.png");
    ck_assert_int_eq((int)text.shape.width, a->advance - 2 + v->advance);
    ck_assert_int_eq((int)text.shape.height, 2L * face->line_height);
    for (int y = 0; y < 2 * face->line_height; y++)
        for (int x = 0; x < (int)text.shape.width; x++)
            ck_assert_uint_eq(colour_at(&text, x, y) & 0xFF,
                              face_pixel(a, x, y).a | face_pixel(v, x - a->advance + 2, y).a |
                                  face_pixel(v, x, y - face->line_height).a);
}

TEST(an_accent_may_be_escaped_or_decomposed)
{
    given_font(face_sample());
    assert_same_bytes(bytes_of("font/text/%C3%B6.png"), bytes_of("font/text/\xC3\xB6.png"));
    assert_same_bytes(bytes_of("font/text/o\xCC\x88.png"), bytes_of("font/text/\xC3\xB6.png"));
}

TEST(a_missing_character_takes_the_fallback_or_a_box)
{
    given_font(face_sample());
    given("fallback",
          write_nintendo_font(face_sample(), (struct nintendo_style){"CFNT", CTR, 8, 1}));
    assert_same_bytes(bytes_of("fallback/text/%2F.png"), bytes_of("fallback/text/!.png"));
    ck_assert_int_eq(count_white("font/text/%2F.png"), 2 * 3 + 2 * 2);
}
