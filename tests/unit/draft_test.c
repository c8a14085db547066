#include "draft/drafter.h"
#include "generators/fonts.h"
#include "support/test.h"

enum {
    LINE_HEIGHT = 13,
    BASELINE = 10
};

/* Rows of `#` and `.` with spaces between them. The last row lies `depth` below the baseline. */
struct drawing {
    char32_t character;
    const char *rows;
    int depth;
};

static const struct drawing capitals[] = {
    {'A', ".###. #...# #...# ##### #...# #...# #...#"},
    {'C', ".#### #.... #.... #.... #.... #.... .####"},
    {'E', "##### #.... #.... ####. #.... #.... #####"},
    {'H', "#...# #...# #...# ##### #...# #...# #...#"},
    {'L', "#.... #.... #.... #.... #.... #.... #####"},
    {'O', ".###. #...# #...# #...# #...# #...# .###."},
    {'R', "####. #...# #...# ####. #.#.. #..#. #...#"},
    {0},
};

static const struct drawing small_letters[] = {
    {'a', ".###. ....# .#### #...# .####"},
    {'c', ".#### #.... #.... #.... .####"},
    {'e', ".###. #...# ##### #.... .####"},
    {'h', "#.... #.... ####. #...# #...# #...# #...#"},
    {'i', "# . # # # # #"},
    {'l', "# # # # # # #"},
    {'n', "####. #...# #...# #...# #...#"},
    {'o', ".###. #...# #...# #...# .###."},
    {'p', "####. #...# #...# #...# ####. #.... #....", .depth = 2},
    {'z', "##### ...#. ..#.. .#... #####"},
    {0},
};

/* Their marks are unlike any that would be drawn. */
static const struct drawing accented[] = {
    {U'É', "...## .##.. ..... ##### #.... ####. #.... #.... #####"},
    {U'é', "...## .##.. ..... .###. #...# ##### #.... .####"},
    {U'ê', ".###. #...# ..... .###. #...# ##### #.... .####"},
    {0},
};

static const struct drawing not_an_e[] = {
    {U'é', "...## .##.. ..... ..#.. ..#.. ..#.. ..#.. ..#.."},
    {0},
};

static const struct rgba white = {255, 255, 255, 255};
static const struct rgba black = {0, 0, 0, 255};

static struct rgba plain_pixel(const struct face_glyph *bare, int x, int y)
{
    return face_pixel(bare, x, y);
}

/* A gradient by row, with a shadow below and to the right. */
static struct rgba shaded_pixel(const struct face_glyph *bare, int x, int y)
{
    if (is_fill(face_pixel(bare, x, y)))
        return (struct rgba){255, (uint8_t)(255 - 8 * y), 128, 255};
    return is_fill(face_pixel(bare, x - 1, y - 1)) ? black : (struct rgba){0};
}

static struct rgba outlined_pixel(const struct face_glyph *bare, int x, int y)
{
    if (is_fill(face_pixel(bare, x, y)))
        return white;
    for (int near = 0; near < 9; near++)
        if (is_fill(face_pixel(bare, x + near % 3 - 1, y + near / 3 - 1)))
            return black;
    return (struct rgba){0};
}

typedef struct rgba painter(const struct face_glyph *bare, int x, int y);

static struct face_glyph draw_glyph(struct drawing drawing, painter *paint)
{
    int width = (int)strcspn(drawing.rows, " ");
    int height = ((int)strlen(drawing.rows) + 1) / (width + 1);
    struct face_glyph bare = {
        .width = width, .height = height, .left = 1, .top = BASELINE + drawing.depth - height};
    bare.pixels = scratch((size_t)width * (size_t)height, sizeof *bare.pixels);
    for (int i = 0; i < width * height; i++)
        if (drawing.rows[i + i / width] == '#')
            bare.pixels[i] = white;
    struct face_glyph glyph = {
        .code = drawing.character, .width = width + 2, .height = LINE_HEIGHT, .advance = width + 2};
    glyph.pixels = scratch((size_t)glyph.width * LINE_HEIGHT, sizeof *glyph.pixels);
    for (int i = 0; i < glyph.width * LINE_HEIGHT; i++)
        glyph.pixels[i] = paint(&bare, i % glyph.width, i / glyph.width);
    return glyph;
}

/* The sets of letters come in the order of their codes, and end with NULL. */
static void given_font(painter *paint, const struct drawing *const *sets)
{
    struct face face = {.name = "Drawn", .line_height = LINE_HEIGHT, .baseline = BASELINE};
    face.glyphs = scratch(64, sizeof *face.glyphs);
    for (; *sets; sets++)
        for (const struct drawing *drawing = *sets; drawing->character; drawing++)
            face.glyphs[face.glyph_count++] = draw_glyph(*drawing, paint);
    given("font.ffn", write_ea_font(&face, 414));
}

#define SETS(...) ((const struct drawing *const[]){__VA_ARGS__, NULL})

static struct rgba drafted_pixel(const struct glyph_change *glyph, int x, int y)
{
    x -= glyph->left;
    y -= glyph->top;
    if (x < 0 || y < 0 || x >= glyph->width || y >= glyph->height)
        return (struct rgba){0};
    struct rgba pixel = image_get(&glyph->picture, (size_t)x, (size_t)y);
    return pixel.a > 0 ? pixel : (struct rgba){0};
}

/* `#` for ink, `+` for its backing, and the green of each for the gradient. */
static void append_pixel(struct buffer *out, struct rgba pixel, int x, int width)
{
    buffer_printf(out, "%c%02X%s",
                  pixel.a == 0     ? '.'
                  : is_fill(pixel) ? '#'
                                   : '+',
                  pixel.g, x == width - 1 ? "\n" : "");
}

static void assert_pixels(const struct glyph_change *glyph, const struct face_glyph *wanted)
{
    struct buffer got = {0};
    struct buffer expected = {0};
    for (int y = 0; y < LINE_HEIGHT; y++) {
        for (int x = 0; x < wanted->width; x++) {
            append_pixel(&got, drafted_pixel(glyph, x, y), x, wanted->width);
            append_pixel(&expected, face_pixel(wanted, x, y), x, wanted->width);
        }
    }
    ck_assert_msg(strcmp(buffer_string(&got), buffer_string(&expected)) == 0, "got\n%s\nnot\n%s",
                  buffer_string(&got), buffer_string(&expected));
    ck_assert_int_eq(glyph->advance, wanted->advance);
    buffer_free(&got);
    buffer_free(&expected);
}

static void assert_drafts(struct drawing wanted, painter *paint, const char *how)
{
    struct error error = {0};
    struct open_document font;
    ck_assert(entry_open_document(entry_at("font.ffn"), &font, &error));
    struct glyph_reader reader = {font.document, font.cache, &error};
    struct face_cache *faces = face_cache_open(NULL, "en", &error);
    struct drafter *drafter = scratch(1, sizeof *drafter);
    struct draft draft;
    ck_assert(drafter_open(drafter, &reader, faces, (struct lender){0}, NULL));
    ck_assert(drafter_draw(drafter, wanted.character, &draft));

    struct face_glyph glyph = draw_glyph(wanted, paint);
    assert_pixels(&draft.glyph, &glyph);
    struct buffer description = {0};
    draft_describe(&draft, &description);
    ck_assert_str_eq(buffer_string(&description), how);

    buffer_free(&description);
    image_destroy(&draft.glyph.picture);
    drafter_close(drafter);
    face_cache_close(faces);
    glyph_reader_close(&reader);
    entry_close_document(&font);
}

static const struct {
    struct drawing wanted;
    const char *how;
} cases[] = {
    {{U'А', ".###. #...# #...# ##### #...# #...# #...#"}, "the shape of 'A'"},
    {{U'ı', "# # # # #"}, "the shape of 'i'"},
    {{U'ć', "...## .##.. ..... .#### #.... #.... #.... .####"}, "'c' with a mark from 'é'"},
    {{U'ž', "#...# .###. ..... ##### ...#. ..#.. .#... #####"}, "'z' with a mark from 'ê'"},
    {{U'ż', "..#.. ..... ##### ...#. ..#.. .#... #####"}, "'z' with a mark from 'i'"},
    /* As low as the font's own É. */
    {{U'Ć', "...## .##.. ..... .#### #.... #.... #.... #.... .####"}, "'C' with a mark from 'É'"},
    {{U'ą', ".###. ....# .#### #...# .#### ...#. ....#", .depth = 2}, "'a' with a drawn mark"},
    {{U'ł', ".#. .#. .## .#. ##. .#. .#."}, "'l' with a drawn mark"},
    {{U'Я', ".#### #...# #...# .#### ..#.# .#..# #...#"}, "built from 'R'"},
    {{U'Б', "##### #.... #.... ####. #...# #...# ####."}, "built to the font's measures"},
    {{U'п', "##### #...# #...# #...# #...#"}, "built to the font's measures"},
};

TEST_EACH(letters_are_made_from_the_fonts_own, cases)
{
    given_font(plain_pixel, SETS(capitals, small_letters, accented));
    assert_drafts(cases[each].wanted, plain_pixel, cases[each].how);
}

static painter *const styles[] = {outlined_pixel, shaded_pixel};

TEST_EACH(a_style_is_learnt_from_the_glyphs, styles)
{
    given_font(styles[each], SETS(capitals, small_letters, accented));
    assert_drafts((struct drawing){U'Я', ".#### #...# #...# .#### ..#.# .#..# #...#"}, styles[each],
                  "built from 'R'");
    assert_drafts((struct drawing){U'п', "##### #...# #...# #...# #...#"}, styles[each],
                  "built to the font's measures");
}

TEST(no_mark_is_lifted_from_a_picture_that_is_not_the_letter)
{
    given_font(plain_pixel, SETS(capitals, small_letters, not_an_e));
    assert_drafts((struct drawing){U'ć', "...#. ..#.. ..... .#### #.... #.... #.... .####"},
                  plain_pixel, "'c' with a drawn mark");
}

TEST(a_font_of_capitals_gets_capitals)
{
    given_font(plain_pixel, SETS(capitals));
    assert_drafts((struct drawing){'l', capitals[4].rows}, plain_pixel, "the shape of 'L'");
    assert_drafts((struct drawing){U'г', "##### #.... #.... #.... #.... #.... #...."}, plain_pixel,
                  "built from 'L'");
}
