/* How a font takes the pictures in EDITS. */
#include <png.h>

#include "generators/fonts.h"
#include "support/building.h"

static const char drawing[] = ".##|#..|.#.";

static const struct blob *alpha_font(void)
{
    return write_nintendo_font(face_sample(), (struct nintendo_style){"CFNT", CTR, 8, 1, 64});
}

/* Its letters have the indices 1 and, in the first pixel of `B`, 3. */
static const struct blob *indexed_font(void)
{
    struct face *face = face_sample();
    face->glyphs[3].pixels[0] = (struct rgba){0, 0, 0, 255};
    return write_westwood_font(face, 3);
}

static const struct saving {
    int colour_type;
    int depth;
    uint16_t ground[4];
    uint16_t ink[4];
} savings[] = {
    {PNG_COLOR_TYPE_GRAY, 1, {0}, {1}},
    {PNG_COLOR_TYPE_GRAY, 2, {3}, {0}},
    {PNG_COLOR_TYPE_GRAY, 4, {0}, {15}},
    {PNG_COLOR_TYPE_GRAY, 8, {100}, {200}},
    {PNG_COLOR_TYPE_GRAY, 16, {65535}, {0}},
    {PNG_COLOR_TYPE_GRAY_ALPHA, 8, {255, 0}, {0, 255}},
    {PNG_COLOR_TYPE_GRAY_ALPHA, 16, {0, 0}, {65535, 65535}},
    {PNG_COLOR_TYPE_RGB, 8, {255, 0, 255}, {255, 255, 255}},
    {PNG_COLOR_TYPE_RGB, 16, {0, 0, 0}, {65535, 0, 0}},
    {PNG_COLOR_TYPE_RGB_ALPHA, 8, {255, 255, 255, 255}, {0, 0, 0, 255}},
    {PNG_COLOR_TYPE_RGB_ALPHA, 16, {9, 9, 9, 0}, {0, 0, 65535, 65535}},
    {PNG_COLOR_TYPE_PALETTE, 1, {1}, {0}},
    {PNG_COLOR_TYPE_PALETTE, 4, {1}, {0}},
    {PNG_COLOR_TYPE_PALETTE, 8, {1}, {0}},
};

static const struct blob *save_drawing(const struct saving *saving, bool is_interlaced)
{
    static const struct rgba palette[] = {{0, 0, 0, 255}, {255, 255, 255, 0}};
    static const size_t channels[] = {1, 0, 3, 1, 2, 0, 4};
    size_t count = channels[saving->colour_type];
    uint16_t samples[9 * 4];
    uint16_t *out = samples;
    for (const char *at = drawing; *at; at++) {
        if (*at == '|')
            continue;
        memcpy(out, *at == '#' ? saving->ink : saving->ground, count * sizeof *out);
        out += count;
    }
    return write_png(3, 3, samples,
                     (struct png_style){.colour_type = saving->colour_type,
                                        .depth = saving->depth,
                                        .is_interlaced = is_interlaced,
                                        .palette = palette,
                                        .palette_size = 2,
                                        .drops_transparency = is_interlaced});
}

TEST_EACH(fonts_of_one_ink_take_every_kind_of_png, savings)
{
    given("game/alpha", alpha_font());
    given("game/bits", write_westwood_unicode_font(face_sample()));
    for (int is_interlaced = 0; is_interlaced <= 1; is_interlaced++) {
        given("edits/alpha/glyphs/0042.png", save_drawing(&savings[each], is_interlaced));
        given("edits/bits/glyphs/0042.png", save_drawing(&savings[each], is_interlaced));
        ck_assert_str_eq(assert_builds().warnings, "");
        assert_has(ink_of("out/alpha", 'B'), drawing);
        assert_has(ink_of("out/bits", 'B'), drawing);
    }
}

TEST(an_alpha_font_takes_the_alpha_and_tells_of_lost_colours)
{
    given("game/font", alpha_font());
    given("edits/font/glyphs/0042.png", drawn_png("r+|.o"));
    assert_has(assert_builds().warnings, "glyphs/0042.png: its colours had to be approximated");
    ck_assert_str_eq(ink_of("out/font", 'B'), "0,0:#+|.#");
}

TEST(a_dash_may_fill_its_picture)
{
    given("game/font", alpha_font());
    given("edits/font/glyphs/0042.png", drawn_png("###"));
    assert_builds();
    ck_assert_str_eq(ink_of("out/font", 'B'), "0,0:###");
}

static struct image indexed_picture(const char *font, const char *indices)
{
    struct open_document opened;
    ck_assert(entry_open_document(entry_at(font), &opened, &(struct error){0}));
    struct image image = {{(uint32_t)strlen(indices), 1, LAYOUT_INDEXED, 16},
                          scratch(strlen(indices), 1),
                          *opened.document->font.pixels.palette};
    entry_close_document(&opened);
    for (size_t i = 0; indices[i]; i++)
        image.pixels[i] = (uint8_t)(indices[i] - '0');
    return image;
}

TEST(a_picture_with_the_palette_keeps_its_indices)
{
    given("game/font", indexed_font());
    struct image picture = indexed_picture("game/font", "5092");
    given("edits/font/glyphs/0041.png", png_of(&picture));
    ck_assert_str_eq(assert_builds().warnings, "");
    struct image built = picture_of("out/font/glyphs/0041.png");
    for (int x = 0; x < 4; x++) {
        struct rgba wanted = image_get(&picture, (size_t)x, 0);
        ck_assert_uint_eq(colour_at(&built, x, 0), load_u32be((const uint8_t *)&wanted));
    }
}

TEST(any_other_takes_the_nearest_colour_that_the_font_uses)
{
    given("game/font", indexed_font());
    struct image own = picture_of("game/font/glyphs/0042.png");
    uint32_t dark = colour_at(&own, 0, 0);
    uint8_t pixels[] = {0xD8, 255, 0, 0, 0x50, 255, 255, 100};
    given("edits/font/glyphs/0041.png", png_of(&(struct image){{4, 1, LAYOUT_GREY_ALPHA}, pixels}));
    assert_has(assert_builds().warnings, "approximated");
    struct image built = picture_of("out/font/glyphs/0041.png");
    ck_assert_uint_eq(colour_at(&built, 0, 0), 0xFFFFFFFF);
    ck_assert_uint_eq(colour_at(&built, 1, 0), 0);
    ck_assert_uint_eq(colour_at(&built, 2, 0), dark);
    ck_assert_uint_eq(colour_at(&built, 3, 0), 0);
}

TEST(a_picture_saved_in_another_form_is_no_edit)
{
    given("game/font", indexed_font());
    struct image rgba = picture_of("game/font/glyphs/0042.png");
    given("edits/font/glyphs/0042.png", png_of(&rgba));
    assert_no_edit();
    /* Flattened: its corner is ink, and its ground the black of index 0. */
    for (size_t i = 0; i < (size_t)rgba.shape.width * rgba.shape.height; i++)
        rgba.pixels[4 * i + 3] = 255;
    given("edits/font/glyphs/0042.png", png_of(&rgba));
    ck_assert_str_eq(assert_no_edit().warnings, "");
}

TEST(the_palette_of_an_extract_is_learnt_from_its_other_pictures)
{
    static struct palette palette;
    for (int i = 1; i < PALETTE_SIZE; i++)
        palette.colours[i] = (struct rgba){(uint8_t)(16 * i), 0, 99, 255};
    given("game/font", indexed_font());
    options.formats.font.palette = &palette;
    given("edits/font/glyphs/0042.png", bytes_of("game/font/glyphs/0042.png"));
    given("edits/font/glyphs/0056.png", bytes_of("game/font/glyphs/0056.png"));
    struct image picture = indexed_picture("game/font", "101");
    options.formats.font.palette = NULL;
    assert_has(assert_no_edit().warnings, "only in colours that the font does not store");
    given("edits/font/glyphs/0041.png", png_of(&picture));
    ck_assert(!strstr(assert_builds().warnings, "approximated"));
    assert_has(ink_of("out/font", 'A'), ":#.#");
}

TEST(a_picture_from_a_mount_with_ink_gets_the_greys_back)
{
    given("game/font",
          write_nintendo_font(face_sample(), (struct nintendo_style){"RFNT", WII, 2, 1, 64}));
    given("edits/font/glyphs/0042.png", drawn_png("ro.r"));
    assert_builds();
    ck_assert_str_eq(ink_of("out/font", 'B'), "0,0:#o.#");
}

TEST(one_recoloured_glyph_is_an_edit_where_the_font_has_colours)
{
    given("game/font", write_ea_font(face_sample(), 414));
    options.tint = &(struct rgba){255, 0, 0, 255};
    given("edits/font/glyphs/0042.png", bytes_of("game/font/glyphs/0042.png"));
    options.tint = NULL;
    assert_builds();
    assert_has(ink_of("out/font", 'B'), ":r");
}

TEST(an_edit_that_the_colours_undo_is_told_of)
{
    given("game/font", write_westwood_unicode_font(face_sample()));
    struct image picture = picture_of("game/font/glyphs/0042.png");
    picture.pixels[3] = 200;
    given("edits/font/glyphs/0042.png", png_of(&picture));
    assert_has(assert_no_edit().warnings, "0042.png: in the font's colours it is the old picture");
}

TEST(a_new_glyph_gets_the_usual_spacing_and_stands_on_the_baseline)
{
    struct face *face = face_sample();
    for (int i = 1; i < face->glyph_count; i++) {
        /* The pictures have a clear column on either side of the ink. */
        struct face_glyph *glyph = &face->glyphs[i];
        memset(glyph->pixels, 0,
               (size_t)glyph->width * (size_t)glyph->height * sizeof *glyph->pixels);
        glyph->pixels[1] = glyph->pixels[glyph->width - 2] = (struct rgba){255, 255, 255, 255};
        glyph->left = 0;
        glyph->advance = glyph->width + 1;
    }
    given("game/font", write_ea_font(face, 356));
    given("edits/font/glyphs/0043.png", drawn_png(drawing));
    given("edits/font/glyphs/0044.png", drawn_png("#|.|.|.|.|.|.|#"));
    assert_has(assert_builds().report, "font: 0 changed, 2 added");
    ck_assert_str_eq(ink_of("out/font", 'C'), format("1,3:%s", drawing));
    assert_has(text_of("out/font/metrics/0043.txt"), "advance: 6\n");
    assert_has(ink_of("out/font", 'D'), "1,0:");
}

TEST(a_wider_picture_widens_only_an_advance_that_is_not_stored)
{
    given("game/plain", indexed_font());
    given("game/stored", alpha_font());
    given("edits/plain/metrics.tsv", bytes_of("game/plain/metrics.tsv"));
    given("edits/plain/glyphs/0042.png", drawn_png("#.......#"));
    given("edits/stored/glyphs/0042.png", drawn_png("#.......#"));
    assert_has(assert_builds().warnings, "stored/glyphs/0042.png: it is wider now");
    assert_has(text_of("out/plain/metrics/0042.txt"), "advance: 9\n");
    assert_has(text_of("out/stored/metrics/0042.txt"), "advance: 5\n");
}

TEST(every_bad_picture_is_named)
{
    given("game/font", alpha_font());
    struct blob *png = drawn_png(drawing);
    given("edits/font/glyphs/0041.png", blob_of(png->bytes, png->size - 20));
    given("edits/font/glyphs/0042.png", BLOB("BM not a PNG"));
    given("edits/font/glyphs/0043.png", BLOB(""));
    given("edits/font/glyphs/0044.png",
          png_of(&(struct image){{2049, 1, LAYOUT_RGBA}, scratch(2049, 4)}));
    given("edits/font/glyphs/Ab.png", png);
    given("edits/font/glyphs/004a.png", png);
    given("edits/font/glyphs/004A.PNG", png);
    given("edits/font/glyphs/D800.png", png);
    given("edits/font/glyphs/0050.png",
          png_of(&(struct image){{300, 1, LAYOUT_RGB}, noise(900, 1)->bytes}));
    const char *errors = run_build().errors;
    assert_has(errors, "0041.png: the PNG is damaged (it is cut short)");
    assert_has(errors, "0042.png: it is not a PNG");
    assert_has(errors, "0043.png: it is empty");
    assert_has(errors, "0044.png: it is 2049 x 1, above the limit of 2048");
    assert_has(errors, "Ab.png: this names no glyph");
    assert_has(errors, "004a.png: 004A.PNG is the same glyph");
    assert_has(errors, "D800.png: D800 is no code of the font's encoding");
    assert_has(errors, "0050.png: ");
}

TEST(each_glyph_that_the_format_refuses_is_named)
{
    given("game/font", indexed_font());
    given("edits/font/glyphs/0105.png", drawn_png(drawing));
    given("edits/font/glyphs/0107.png", drawn_png(drawing));
    const char *errors = run_build().errors;
    assert_has(errors, "glyphs/0105.png: ");
    assert_has(errors, "glyphs/0107.png: ");
}

TEST(an_edited_atlas_is_told_of)
{
    given("game/font", alpha_font());
    given("edits/font/atlas/000.png", bytes_of("game/font/atlas/000.png"));
    ck_assert_str_eq(assert_no_edit().warnings, "");
    struct image atlas = picture_of("game/font/atlas/000.png");
    atlas.pixels[3] = 255;
    given("edits/font/atlas/000.png", png_of(&atlas));
    assert_has(assert_no_edit().warnings, "atlas/000.png: it differs");
}
