/* sheets/, as a view and as an edit. */
#include "base/hash.h"
#include "generators/fonts.h"
#include "generators/game.h"
#include "image/png_read.h"
#include "model/glyph_pixels.h"
#include "support/building.h"
#include "views/parts.h"

#define FIRST "sheets/0000-00FF.png"

static const struct rgba white = {255, 255, 255, 255};

static struct font_paths given_game_with_sheets(void)
{
    options.show = SHOW_ALL | SHOW_SHEETS;
    reopen();
    return given_sample_game();
}

/* The geometry is spelt out here, as it must never change. */
static uint8_t *pixel_in_cell(const struct image *sheet, uint32_t code, int x, int y)
{
    int width = (int)sheet->shape.width / 16;
    int height = (int)sheet->shape.height / 16;
    int column = (int)(code % 16) * width + width / 4 + x;
    int row = (int)(code / 16 % 16) * height + height / 4 + y;
    return image_at(sheet, (size_t)column, (size_t)row);
}

static void paint(struct image *sheet, uint32_t code, int x, int y, struct rgba colour)
{
    memcpy(pixel_in_cell(sheet, code, x, y), &colour, sizeof colour);
}

TEST(the_untouched_sheets_of_every_font_are_no_edit)
{
    struct font_paths fonts = given_game_with_sheets();
    for (int as_rgba = 0; as_rgba <= 1; as_rgba++) {
        for (size_t i = 0; i < fonts.count; i++) {
            const char *names = names_in(format("game/%s/sheets", fonts.paths[i]));
            for (size_t size; *names; names += size + (names[size] == '|')) {
                size = strcspn(names, "|");
                const char *path = format("%s/sheets/%.*s", fonts.paths[i], (int)size, names);
                struct image sheet = picture_of(format("game/%s", path));
                given(format("edits/%s", path),
                      as_rgba ? png_of(&sheet) : bytes_of(format("game/%s", path)));
            }
        }
        ck_assert_str_eq(assert_no_edit().warnings, "");
    }
}

/* Gives a glyph's cell random pixels, in the colour of its strongest one. */
static struct image paint_at_random(const char *font, const struct glyph *glyph, uint64_t seed)
{
    struct image sheet = picture_of(format("game/%s/" FIRST, font));
    struct rgba ink = {0};
    for (int i = 0; i < glyph->width * glyph->height; i++) {
        struct rgba own;
        memcpy(&own,
               pixel_in_cell(&sheet, glyph->code, glyph->left + i % glyph->width,
                             glyph->top + i / glyph->width),
               sizeof own);
        ink = own.a + own.r > ink.a + ink.r && own.a > 0 ? own : ink;
    }
    /* The last column stays, and with it the advance. */
    for (int y = 0; y < glyph->height; y++)
        for (int x = 0; x < glyph->width - 2; x++)
            paint(&sheet, glyph->code, glyph->left + x, glyph->top + y,
                  hash_number(seed, (uint64_t)y << 8 | (uint64_t)x) % 2 ? ink : (struct rgba){0});
    return sheet;
}

TEST_TIMES(a_painted_cell_reads_back_as_painted_in_every_font, 2)
{
    struct font_paths fonts = given_game_with_sheets();
    size_t checked = 0;
    for (size_t i = 0; i < fonts.count; i++) {
        struct open_document font;
        ck_assert(entry_open_document(entry_at(format("game/%s", fonts.paths[i])), &font,
                                      &(struct error){0}));
        struct glyph glyph = *font_find_character(&font.document->font, each ? 'A' : 'V');
        entry_close_document(&font);
        struct image painted =
            paint_at_random(fonts.paths[i], &glyph, hash_number(i, (uint64_t)each));
        remove_folder("edits");
        given(format("edits/%s/" FIRST, fonts.paths[i]), png_of(&painted));
        struct outcome outcome = run_build();
        if (!outcome.ok) {
            assert_has(outcome.errors, "cannot");
            continue;
        }
        /* Of a loose Retro font, only the texture has changed. */
        const struct blob *loose = stored_bytes(format("game/%s", fonts.paths[i]));
        if (loose && !stored_bytes(format("out/%s", fonts.paths[i])))
            given(format("out/%s", fonts.paths[i]), loose);
        struct image built = picture_of(format("out/%s/" FIRST, fonts.paths[i]));
        ck_assert_uint_eq(built.shape.width, painted.shape.width);
        ck_assert_uint_eq(built.shape.height, painted.shape.height);
        for (size_t at = 0; at < image_area(&built); at++)
            if (colour_distance(image_nth(&built, at), image_nth(&painted, at)) > 40)
                ck_abort_msg("%s differs at pixel %zu", fonts.paths[i], at);
        checked++;
    }
    ck_assert_uint_ge(checked + 4, fonts.count);
}

static struct image given_font(void)
{
    given("game/font",
          write_nintendo_font(face_sample(), (struct nintendo_style){"CFNT", CTR, 8, 1, 64}));
    return picture_of("game/font/" FIRST);
}

static int advance_of(const char *font, uint32_t code)
{
    return (int)strtol(strstr(text_of(format("%s/metrics/%04X.txt", font, code)), "advance: ") +
                           strlen("advance: "),
                       NULL, 10);
}

TEST(any_block_opens_but_only_those_in_use_are_listed_on_request)
{
    given_font();
    ck_assert(!strstr(names_in("game/font"), "sheets"));
    ck_assert_int_eq(errno_of("game/font/sheets/AC00-ACFF.png"), 0);
    ck_assert_int_ne(errno_of("game/font/sheets/AC01-ACFF.png"), 0);
    options.show = SHOW_SHEETS;
    reopen();
    ck_assert_str_eq(names_in("game/font/sheets"), "0000-00FF.png");
}

TEST(the_ink_gives_the_place_and_moves_the_advance)
{
    struct image sheet = given_font();
    paint(&sheet, 'C', 1, 2, white);
    paint(&sheet, 'C', 3, 4, white);
    paint(&sheet, 'B', 7, 3, white);
    paint(&sheet, 'A', 8, 3, white);
    memset(image_at(&sheet, 0, 0), 0x55, image_row_size(&sheet.shape));
    given("edits/font/" FIRST, png_of(&sheet));
    given_text("edits/font/metrics/0041.txt", format("advance: %d", advance_of("game/font", 'A')));
    assert_has(assert_builds().report, "2 changed, 1 added");
    ck_assert_str_eq(ink_of("out/font", 'C'), "1,2:#..|...|..#");
    ck_assert_int_gt(advance_of("out/font", 'C'), 3);
    ck_assert_int_ge(advance_of("out/font", 'B'), 8);
    ck_assert_int_eq(advance_of("out/font", 'A'), advance_of("game/font", 'A'));
}

static struct image enlarged(const struct image *image, uint32_t factor)
{
    struct image large = {{factor * image->shape.width, factor * image->shape.height, LAYOUT_RGBA}};
    large.pixels = scratch(image_area(&large), 4);
    for (size_t y = 0; y < large.shape.height; y++)
        for (size_t x = 0; x < large.shape.width; x++)
            memcpy(image_at(&large, x, y), image_at(image, x / factor, y / factor), 4);
    return large;
}

static struct image flattened(struct image image, uint8_t ground)
{
    for (size_t i = 0; i < 4 * image_area(&image); i++) {
        int alpha = image.pixels[i | 3];
        image.pixels[i] =
            (uint8_t)(i % 4 == 3 ? 255
                                 : (image.pixels[i] * alpha + ground * (255 - alpha) + 127) / 255);
    }
    return image;
}

TEST(a_sheet_may_be_enlarged_or_flattened_but_not_cut)
{
    struct image sheet = given_font();
    paint(&sheet, 'C', 1, 2, white);
    struct image large = flattened(enlarged(&sheet, 3), 0);
    given("edits/font/" FIRST, png_of(&large));
    assert_has(assert_builds().report, "0 changed, 1 added");
    ck_assert_str_eq(ink_of("out/font", 'C'), "1,2:#");
    large.shape.height--;
    given("edits/font/" FIRST, png_of(&large));
    assert_refused(format("sheets are %u x %u", sheet.shape.width, sheet.shape.height));
}

TEST(detail_that_an_enlarged_sheet_loses_is_told_of)
{
    struct image sheet = given_font();
    paint(&sheet, 'C', 1, 2, white);
    struct image large = enlarged(&sheet, 2);
    paint(&large, 'D', 2, 2, white);
    given("edits/font/" FIRST, png_of(&large));
    assert_has(assert_builds().warnings, "finer detail is lost");
}

/* The second time, the sheet has the colours of a --palette that `build` is not given. */
TEST_TIMES(an_indexed_sheet_keeps_its_indices, 2)
{
    given("game/font", write_westwood_font(face_sample(), 3));
    const struct blob *file = bytes_of("game/font/" FIRST);
    struct saved_picture sheet;
    ck_assert(png_read(&(struct buffer){.bytes = file->bytes, .size = file->size}, 1000, &sheet,
                       &(struct error){0}));
    for (uint8_t i = 1; each == 1 && i < 16; i++)
        sheet.image.palette.colours[i] = (struct rgba){(uint8_t)(16 * i), 0, 0, 255};
    *pixel_in_cell(&sheet.image, 'C', 1, 2) = 7;
    given("edits/font/" FIRST, png_of(&sheet.image));
    image_destroy(&sheet.image);
    assert_has(assert_builds().report, "0 changed, 1 added");
    struct open_document built;
    ck_assert(entry_open_document(entry_at("out/font"), &built, &(struct error){0}));
    struct image glyph = load_glyph(&built, font_find_code(&built.document->font, 'C'));
    ck_assert(memchr(glyph.pixels, 7, image_area(&glyph)));
    entry_close_document(&built);
}

TEST(a_smooth_font_stays_smooth_when_its_sheet_is_saved_without_partial_alpha)
{
    given("game/font", write_nintendo_font(face_patterned(2, 4),
                                           (struct nintendo_style){"CFNT", CTR, 8, 1, 16,
                                                                   .texels = noise(256, 0)}));
    struct image sheet = picture_of("game/font/" FIRST);
    paint(&sheet, 'C', 1, 2, white);
    struct image indexed = {
        {sheet.shape.width, sheet.shape.height, LAYOUT_INDEXED, .colour_count = 2},
        scratch(image_area(&sheet), 1),
        {{{0}, white}}};
    for (size_t i = 0; i < image_area(&sheet); i++)
        indexed.pixels[i] = image_nth(&sheet, i).a >= 128;
    given("edits/font/" FIRST, png_of(&indexed));
    struct outcome outcome = assert_builds();
    assert_has(outcome.report, "0 changed, 1 added");
    assert_has(outcome.warnings, "lost its partial transparency");
}

TEST(a_cell_and_a_file_must_agree)
{
    struct image sheet = given_font();
    paint(&sheet, 'C', 1, 2, white);
    given("edits/font/" FIRST, png_of(&sheet));
    given("edits/font/glyphs/U+0043.png", drawn_png("#"));
    given_text("edits/font/metrics/C.txt", "left: 1\ntop: 2");
    assert_builds();
    given_text("edits/font/metrics/C.txt", "left: 2\ntop: 2");
    assert_refused("cell 0043: glyphs/U+0043.png changes this glyph in another way");
}

TEST(a_flattened_glyph_is_never_its_negative_or_blank)
{
    struct face *face = face_sample();
    face->glyphs[3].pixels[0] = white;
    given("game/font", write_westwood_unicode_font(face));
    struct image picture = flattened(picture_of("game/font/glyphs/0042.png"), 0);
    given("edits/font/glyphs/0042.png", png_of(&picture));
    assert_no_edit();
    picture = flattened(picture_of("game/font/glyphs/0042.png"), 255);
    given("edits/font/glyphs/0042.png", png_of(&picture));
    assert_refused("flattened on a colour that the glyph has too");
    remove_folder("edits");
    given("edits/font/glyphs/0048.png", drawn_png("#o#|###|#o#"));
    assert_refused("unclear which colour is its ground");
}

TEST(what_is_not_built_as_meant_is_told_of)
{
    struct image sheet = given_font();
    struct image glyph = picture_of("game/font/glyphs/0042.png");
    glyph = enlarged(&glyph, 4);
    given("edits/font/glyphs/0042.png", png_of(&glyph));
    given("edits/font/glyphs/0042.xcf", BLOB("layers"));
    given("edits/font/glyphs/0043.kra", BLOB("layers"));
    given("edits/font/export/font_0.png", png_of(&sheet));
    given("edits/font/charts/000_0000-00FF.png", bytes_of("game/font/charts/000_0000-00FF.png"));
    const char *warnings = assert_builds().warnings;
    assert_has(warnings, "0042.png: it seems to be saved at 4 times its size");
    assert_has(warnings, "0043.kra: an editor's own file");
    assert_has(warnings, "font_0.png: it differs from the font's, but is only a view");
    ck_assert(!strstr(warnings, "xcf") && !strstr(warnings, "charts"));
}

TEST(a_transparent_index_has_a_colour_that_white_shows_on)
{
    given("game/font", write_westwood_unicode_font(face_sample()));
    static const char *const paths[] = {"game/font/glyphs/0041.png", "game/font/" FIRST};
    for (size_t i = 0; i < COUNT_OF(paths); i++) {
        const struct blob *png = bytes_of(paths[i]);
        const uint8_t *palette = memmem(png->bytes, png->size, "PLTE", 4);
        ck_assert_ptr_nonnull(palette);
        ck_assert_int_lt(colour_lightness((struct rgba){palette[4], palette[5], palette[6]}), 128);
    }
}
