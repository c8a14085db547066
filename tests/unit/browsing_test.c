/* What makes a mount light, and good to look at in a file manager. */
#include <errno.h>
#include <stdlib.h>

#include "analysis/ink.h"
#include "base/stats.h"
#include "generators/fonts.h"
#include "generators/styled_face.h"
#include "support/test.h"

/* From md5sum, of 0045.png, 000.png, font_0.png and specimen.png. */
#define GLYPH_HASH "6dc6333f199151ffae342e3ae40d94ce.png"
#define ATLAS_HASH "2bb4d0dabb0714f8ff6427e0e310aa0e.png"
#define PAGE_HASH "c492a82f7a74aaf8dcecd55f0952929d.png"
#define SPECIMEN_HASH "ce7ad99447e7ab51bbcb51a2a453dd8c.png"

static void given_font(const struct face *face)
{
    given("font", write_nintendo_font(face, (struct nintendo_style){"CFNT", CTR, 9, 1, 256}));
}

static int count_pixels(const char *path, uint32_t colour)
{
    struct image image = picture_of(path);
    int count = 0;
    for (size_t i = 0; i < image_area(&image); i++)
        count +=
            colour_at(&image, (int)(i % image.shape.width), (int)(i / image.shape.width)) == colour;
    return count;
}

static void assert_opaque(const char *path)
{
    struct image image = picture_of(path);
    uint8_t alpha = 255;
    for (size_t i = 0; i < image_area(&image); i++)
        alpha &= image_nth(&image, i).a;
    ck_assert_uint_eq(alpha, 255);
}

/* A tenth above what each takes. */
static const struct {
    const char *path;
    off_t most_bytes;
} weights[] = {
    {"font/preview/00065_0041_A.png", 1250},
    {"font/charts/000_0000-00FF.png", 100000},
    {"font/specimen.png", 96000},
    {"font/text/large/Hello.png", 4500},
    {"one-bit/export/font_0.png", 190000},
};

TEST_EACH(a_drawn_picture_is_small_and_measured_without_pixels, weights)
{
    given_font(face_patterned(95, 16));
    given("one-bit", write_westwood_unicode_font(face_patterned(900, 16)));
    entry_at(weights[each].path);
    uint64_t decodes = stats_get(COUNTER_PIXEL_DECODES);
    off_t size = stat_of(weights[each].path).st_size;
    ck_assert_uint_eq(stats_get(COUNTER_PIXEL_DECODES), decodes);
    ck_assert_int_le(size, weights[each].most_bytes);
    ck_assert_int_eq((off_t)bytes_of(weights[each].path)->size, size);
}

/* The two that are larger still go the same way, and take long. */
static const char *const sizes[] = {"normal", "large"};

TEST_EACH(pictures_have_opaque_thumbnails_of_each_size, sizes)
{
    static const char *const thumbnails[][2] = {
        {"font", SPECIMEN_HASH}, {"font/atlas", ATLAS_HASH}, {"font/export", PAGE_HASH}};
    given_font(face_styled((struct face_style){.ink = PAINT_WHITE}));
    struct image glyph =
        picture_of(format("font/glyphs/.sh_thumbnails/%s/" GLYPH_HASH, sizes[each]));
    struct image preview = picture_of("font/preview/00069_0045_E.png");
    ck_assert_uint_eq(image_area(&glyph), image_area(&preview));
    ck_assert(memcmp(glyph.pixels, preview.pixels, 4 * image_area(&glyph)) == 0);
    for (size_t i = 0; i < COUNT_OF(thumbnails); i++) {
        const char *folder = format("%s/.sh_thumbnails/%s", thumbnails[i][0], sizes[each]);
        const char *path = format("%s/%s", folder, thumbnails[i][1]);
        ck_assert_str_eq(names_in(folder), thumbnails[i][1]);
        ck_assert_uint_eq(picture_of(path).shape.width, 128U << each);
        ck_assert_int_eq(stat_of(path).st_size, (off_t)bytes_of(path)->size);
        ck_assert_int_gt(count_pixels(path, 0xFFFFFFFF), 0);
        assert_opaque(path);
    }
}

TEST(thumbnails_are_unlisted_and_only_where_they_help)
{
    given_font(face_styled((struct face_style){.ink = PAINT_WHITE}));
    ck_assert_str_eq(names_in("font/glyphs"), "0020.png|0045.png|0048.png|004F.png");
    ck_assert_str_eq(names_in("font/glyphs/.sh_thumbnails"), "normal|large|x-large|xx-large");
    ck_assert_int_eq(errno_of("font/glyphs/.sh_thumbnails/normal/" ATLAS_HASH), ENOENT);
    ck_assert_int_eq(errno_of("font/glyphs/.sh_thumbnails/fail"), ENOENT);
    ck_assert_int_eq(errno_of("font/preview/.sh_thumbnails"), ENOENT);
    options.show = SHOW_GLYPHS;
    reopen();
    ck_assert_int_eq(errno_of("font/glyphs/.sh_thumbnails/normal/" GLYPH_HASH), 0);
    ck_assert_int_eq(errno_of("font/.sh_thumbnails"), ENOENT);
}

TEST(a_sheet_that_is_a_strip_is_folded_in_its_thumbnail)
{
    struct face *face = face_patterned(2, 8);
    face->glyphs[1].height = 3;
    given_font(face);
    struct image page = picture_of("font/export/font_0.png");
    struct image thumbnail = picture_of("font/export/.sh_thumbnails/normal/" PAGE_HASH);
    ck_assert_uint_ge(page.shape.width, 4UL * page.shape.height);
    ck_assert_uint_lt(thumbnail.shape.width, 4UL * thumbnail.shape.height);
}

TEST(the_specimens_thumbnail_has_letters_that_can_be_read)
{
    given_font(face_patterned(95, 8));
    int enlarged = 4 * 4 * count_pixels("font/text/ABC%0Aabc%0A012.png", 0xFFFFFFFF);
    ck_assert_int_ge(count_pixels("font/.sh_thumbnails/normal/" SPECIMEN_HASH, 0xFFFFFFFF),
                     enlarged);
}

static const struct rgba inks[] = {
    PAINT_BLACK, {0x55, 0x55, 0x55, 255}, {0x77, 0x77, 0x77, 255}, PAINT_WHITE};

TEST_EACH(a_font_stands_out_from_its_ground_however_dark, inks)
{
    static const char *const pictures[] = {"font/preview/00069_0045_E.png", "font/specimen.png",
                                           "font/text/large/E.png",
                                           ("font/atlas/.sh_thumbnails/large/" ATLAS_HASH)};
    given_font(face_styled((struct face_style){.ink = inks[each]}));
    for (size_t i = 0; i < COUNT_OF(pictures); i++) {
        struct image image = picture_of(pictures[i]);
        struct rgba ground = image_nth(&image, image_area(&image) - 1);
        ck_assert_int_gt(abs(colour_lightness(ground) - inks[each].r), 100);
        ck_assert_int_gt(count_pixels(pictures[i], inks[each].r * 0x01010100U + 255), 0);
    }
}

static void use_orange_ink(void)
{
    static const struct rgba orange = {0xE0, 0x70, 0x10, 255};
    options.tint = &orange;
    reopen();
}

static const char *const inked[] = {"glyphs/0045.png", "text/EH.png", "export/font_0.png",
                                    "atlas/000.png"};

TEST_EACH(ink_takes_the_place_of_white_and_changes_the_time, inked)
{
    given_font(face_styled((struct face_style){.ink = PAINT_WHITE, .outline = PAINT_BLACK}));
    const char *path = format("font/%s", inked[each]);
    int white = count_pixels(path, 0xFFFFFFFF);
    int black = count_pixels(path, 0x000000FF);
    time_t time = stat_of(path).st_mtime;
    const struct blob *bdf = bytes_of("font/export/font.bdf");
    use_orange_ink();
    ck_assert(white > 0 && black > 0);
    ck_assert_int_eq(count_pixels(path, 0xE07010FF), white);
    ck_assert_int_eq(count_pixels(path, 0x000000FF), black);
    ck_assert_int_eq(stat_of(path).st_size, (off_t)bytes_of(path)->size);
    ck_assert_int_lt(stat_of(path).st_mtime, time);
    assert_same_bytes(bytes_of("font/export/font.bdf"), bdf);
}

TEST(a_thumbnail_states_the_time_of_its_picture)
{
    static const char keys[] = "Thumb::URI\0"
                               "0045.png";
    given_font(face_styled((struct face_style){.ink = PAINT_WHITE}));
    use_orange_ink();
    const struct blob *file = bytes_of("font/glyphs/.sh_thumbnails/normal/" GLYPH_HASH);
    const char *time = memmem(file->bytes, file->size, "Thumb::MTime", sizeof "Thumb::MTime");
    ck_assert(time && memmem(file->bytes, file->size, keys, sizeof keys - 1));
    const char *seconds = format("%jd", (intmax_t)stat_of("font/glyphs/0045.png").st_mtime);
    ck_assert_mem_eq(time + sizeof "Thumb::MTime", seconds, strlen(seconds));
}

TEST(a_filler_is_marked_in_its_preview_and_left_out_elsewhere)
{
    struct face *face = face_patterned(200, 8);
    given("plain", write_westwood_font(face_patterned(95, 8), 3));
    for (int i = 95; i < face->glyph_count; i++) {
        face->glyphs[i] = *face_find(face, '#');
        face->glyphs[i].code = ' ' + (uint32_t)i;
    }
    given("font", write_westwood_font(face, 3));
    const uint32_t label = 0xD0DAE4FF;
    ck_assert_int_gt(count_pixels("font/preview/00128_0080.png", label), 0);
    ck_assert_int_eq(count_pixels("font/preview/00035_0023.png", label), 0);
    ck_assert_int_eq(count_pixels("font/charts/000_0000-00FF.png", 0xFFFFFFFF),
                     count_pixels("plain/charts/000_0000-00FF.png", 0xFFFFFFFF));
    ck_assert_uint_eq(picture_of("font/specimen.png").shape.height,
                      picture_of("plain/specimen.png").shape.height);
    assert_has(text_of("font/export/font.bdf"), "\nCHARS 95\n");
}

TEST(ink_suits_dark_and_indexed_fonts_and_leaves_coloured_ones)
{
    const struct face *plain = face_styled((struct face_style){.ink = PAINT_WHITE});
    given_font(face_styled((struct face_style){.ink = PAINT_BLACK}));
    given("indexed", write_westwood_font(plain, 2));
    given("coloured", write_redguard_font(face_styled(
                          (struct face_style){.ink = PAINT_WHITE, .outline = {200, 0, 0, 255}})));
    int black = count_pixels("font/glyphs/0045.png", 0x000000FF);
    const struct blob *coloured = bytes_of("coloured/glyphs/0045.png");
    time_t time = stat_of("coloured/glyphs/0045.png").st_mtime;
    use_orange_ink();
    ck_assert_int_eq(count_pixels("font/glyphs/0045.png", 0xE07010FF), black);
    ck_assert_int_eq(count_pixels("indexed/glyphs/0045.png", 0xE07010FF), black);
    ck_assert_int_eq(count_pixels("indexed/export/font_0.png", 0xFFFFFFFF), 0);
    assert_same_bytes(bytes_of("coloured/glyphs/0045.png"), coloured);
    ck_assert_int_eq(stat_of("coloured/glyphs/0045.png").st_mtime, time);
}

TEST(text_has_an_enlarged_opaque_form_that_takes_no_name_away)
{
    given_font(face_patterned(95, 8));
    assert_opaque("font/text/large/Hi%0Ayou.png");
    ck_assert_int_eq(count_pixels("font/text/large/Hi%0Ayou.png", 0xFFFFFFFF),
                     12L * 12 * count_pixels("font/text/Hi%0Ayou.png", 0xFFFFFFFF));
    ck_assert_uint_eq(picture_of("font/text/large.png").shape.height, 8);
    ck_assert_int_eq(errno_of("font/text/large/large"), ENOENT);
}

TEST(previews_that_are_read_in_order_are_drawn_ahead)
{
    given("font", write_westwood_font(face_sample(), 3));
    const struct blob *alone = bytes_of("font/preview/00068_0044_D.png");
    entry_read_ahead(entry_at("font/preview/00065_0041_A.png"));
    uint64_t misses = stats_get(COUNTER_CACHE_MISSES);
    entry_read_ahead(entry_at("font/preview/00066_0042_B.png"));
    entry_read_ahead(entry_at("font/preview/00067_0043_C.png"));
    ck_assert_uint_eq(stats_get(COUNTER_CACHE_MISSES), misses + 2);
    const struct blob *drawn_ahead = bytes_of("font/preview/00068_0044_D.png");
    ck_assert_uint_eq(stats_get(COUNTER_CACHE_MISSES), misses + 2);
    assert_same_bytes(drawn_ahead, alone);
}

static const struct {
    struct face_style style;
    bool is_tinted;
} grounds[] = {
    {{.ink = PAINT_WHITE}, true},
    {{.ink = PAINT_WHITE, .shadow = PAINT_BLACK, .shadow_step = 1}, true},
    {{.ink = PAINT_WHITE, .outline = PAINT_BLACK}, false},
    {{.ink = PAINT_BLACK}, false},
    {{.ink = PAINT_BLACK, .outline = PAINT_WHITE}, false},
};

TEST_EACH(the_desktop_tints_only_what_a_light_ground_would_hide, grounds)
{
    given_font(face_styled(grounds[each].style));
    options.show |= SHOW_DESKTOP;
    use_orange_ink();
    const char *path = "font/glyphs/00069_0045_E.png";
    ck_assert_int_eq(count_pixels(path, 0xE07010FF) > 0, grounds[each].is_tinted);
    ck_assert_int_eq(stat_of(path).st_size, (off_t)bytes_of(path)->size);
}
