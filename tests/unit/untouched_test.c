/* What glyphfs shows of an untouched glyph builds to no change, and paint changes only itself. */
#include <png.h>
#include <zlib.h>

#include "base/hash.h"
#include "edits/recording.h"
#include "generators/bmfont.h"
#include "generators/game.h"
#include "generators/styled_face.h"
#include "support/building.h"

static uint64_t state;

static unsigned pick(unsigned count)
{
    state = hash_number(state, 1);
    return (unsigned)(state >> 32) % count;
}

/* As GIMP does, it makes a palette of its own, in another order. NULL if there are too many
 * colours. */
static const struct blob *save_indexed(const struct image *image)
{
    struct rgba *palette = scratch(PALETTE_SIZE, sizeof *palette);
    uint16_t *samples = scratch(image_area(image), sizeof *samples);
    int count = 0;
    for (size_t i = image_area(image); i-- > 0;) {
        while (samples[i] < count && !colours_look_alike(palette[samples[i]], image_nth(image, i)))
            samples[i]++;
        if (samples[i] == PALETTE_SIZE)
            return NULL;
        if (samples[i] == count)
            palette[count++] = image_nth(image, i);
    }
    return write_png((int)image->shape.width, (int)image->shape.height, samples,
                     (struct png_style){PNG_COLOR_TYPE_PALETTE, 8, pick(2), palette, count});
}

/* In any colour type and depth that keeps the pixels. */
static const struct blob *save_anyhow(const struct image *image)
{
    const struct blob *indexed = pick(3) == 0 ? save_indexed(image) : NULL;
    if (indexed)
        return indexed;
    bool is_grey = pick(2);
    for (size_t i = 0; i < image_area(image); i++) {
        struct rgba colour = image_nth(image, i);
        is_grey &= colour.a == 0 || (colour.r == colour.g && colour.g == colour.b);
    }
    int depth = pick(2) ? 8 : 16;
    uint16_t *samples = scratch(4 * image_area(image), sizeof *samples);
    uint16_t *out = samples;
    for (size_t i = 0; i < image_area(image); i++) {
        struct rgba colour = image_nth(image, i);
        const uint8_t channels[] = {colour.r, colour.g, colour.b, colour.a};
        for (size_t n = is_grey ? 2 : 0; n < 4; n++)
            *out++ = (uint16_t)(channels[n] * (depth == 16 ? 257 : 1));
    }
    return write_png(
        (int)image->shape.width, (int)image->shape.height, samples,
        (struct png_style){is_grey ? PNG_COLOR_TYPE_GRAY_ALPHA : PNG_COLOR_TYPE_RGB_ALPHA, depth,
                           pick(2)});
}

static struct rgba tint;

static void use_tint(struct rgba colour)
{
    tint = colour;
    options.tint = colour.a ? &tint : NULL;
    reopen();
}

static void save_record(struct recording *recording, const char *font)
{
    struct buffer text = {0};
    record_write(&recording->record, &text);
    given(format("edits/%s/" RECORD_NAME, font), blob_of(text.bytes, text.size));
    buffer_free(&text);
    record_free(&recording->record);
}

/* Copies the font's first glyphs and their sheet into EDITS, as an editor would save them again. */
static void copy_out(const char *path, bool is_recorded)
{
    struct error error = {0};
    struct open_document font;
    ck_assert(entry_open_document(entry_at(format("game/%s", path)), &font, &error));
    struct glyph_reader reader = {font.document, font.cache, &error};
    struct recording recording;
    ck_assert(recording_begin(&recording, &reader, -1));
    ck_assert(tint_choose(
        &(struct view_request){font.document, font.cache, .tint = options.tint, .error = &error},
        &recording.tint));
    /* Without a record, a font that can hold the tint's colours rightly takes them. */
    bool is_told = is_recorded || font.document->font.pixels.layout != LAYOUT_RGBA || !options.tint;
    for (uint32_t code = 'A'; is_told && code <= 'C'; code++) {
        const struct glyph *glyph = font_find_code(&font.document->font, code);
        if (!glyph)
            continue;
        struct image picture = picture_of(format("game/%s/glyphs/%04X.png", path, code));
        given(format("edits/%s/glyphs/%04X.png", path, code), save_anyhow(&picture));
        given(format("edits/%s/metrics/%04X.txt", path, code),
              bytes_of(format("game/%s/metrics/%04X.txt", path, code)));
        record_add(&recording.record, fact_of_picture(&recording, glyph, code));
    }
    struct image sheet = picture_of(format("game/%s/sheets/0000-00FF.png", path));
    given(format("edits/%s/sheets/0000-00FF.png", path), save_anyhow(&sheet));
    given(format("edits/%s/metrics.tsv", path), bytes_of(format("game/%s/metrics.tsv", path)));
    if (is_recorded)
        save_record(&recording, path);
    record_free(&recording.record);
    glyph_reader_close(&reader);
    entry_close_document(&font);
}

TEST_TIMES(an_untouched_glyph_is_no_edit_in_any_tint_and_colour_type, 12)
{
    state = (uint64_t)each;
    bool is_recorded = each % 2;
    struct rgba colour = {(uint8_t)pick(256), (uint8_t)pick(256), (uint8_t)pick(256),
                          each < 2 ? 0 : 255};
    /* Only a record tells a grey tint from a font that was painted darker. */
    if (is_recorded && each % 3 == 0)
        colour.r = colour.g = colour.b;
    else if (colour_is_grey(colour))
        colour.r ^= 0x80;
    struct font_paths fonts = given_sample_game();
    use_tint(colour);
    for (size_t i = 0; i < fonts.count; i++)
        copy_out(fonts.paths[i], is_recorded);
    use_tint((struct rgba){0});
    assert_no_edit();
}

static const struct blob *shaded_font(bool is_indexed)
{
    struct face *face = face_styled((struct face_style){
        .ink = PAINT_WHITE, .band = {170, 170, 170, 255}, .outline = PAINT_BLACK});
    return is_indexed ? write_westwood_font(face, 3)
                      : write_nintendo_font(face, (struct nintendo_style){"CFNT", CTR, 9, 1, 64});
}

static int count_differences(const char *first, const char *second)
{
    struct image a = picture_of(first);
    struct image b = picture_of(second);
    int count = 0;
    ck_assert_uint_eq(image_area(&a), image_area(&b));
    for (size_t i = 0; i < image_area(&a); i++)
        count += !colours_look_alike(image_nth(&a, i), image_nth(&b, i));
    return count;
}

TEST_TIMES(one_pixel_that_is_painted_on_a_tinted_picture_changes_alone, 8)
{
    state = (uint64_t)each;
    given("game/font", shaded_font(each % 2));
    use_tint((struct rgba){0xE0, 0x6C, 0x10, 255});
    struct image picture = picture_of("game/font/glyphs/0045.png");
    size_t at = 0;
    while (image_nth(&picture, at).a == 0 || (image_nth(&picture, at).r == 0xE0) != (each >= 4))
        at++;
    pixel_store(image_at(&picture, at, 0), LAYOUT_RGBA,
                each >= 4 ? (struct rgba){0, 0, 0, 255} : tint);
    given("edits/font/glyphs/0045.png", save_anyhow(&picture));
    use_tint((struct rgba){0});
    struct outcome outcome = assert_builds();
    assert_has(outcome.warnings, "as if tinted with --ink E06C10");
    assert_has(outcome.report, "  codes: 0045\n");
    ck_assert_int_eq(count_differences("game/font/glyphs/0045.png", "out/font/glyphs/0045.png"), 1);
}

TEST(a_font_that_is_painted_darker_is_no_tint_if_the_record_says_so)
{
    struct error error = {0};
    struct open_document font;
    given("game/font", shaded_font(false));
    ck_assert(entry_open_document(entry_at("game/font"), &font, &error));
    struct glyph_reader reader = {font.document, font.cache, &error};
    struct recording recording;
    ck_assert(recording_begin(&recording, &reader, -1));
    for (const char *letter = "EHO"; *letter; letter++) {
        struct image picture = picture_of(format("game/font/glyphs/%04X.png", *letter));
        for (size_t i = 0; i < 4 * image_area(&picture); i++)
            picture.pixels[i] =
                (uint8_t)(i % 4 == 3 ? picture.pixels[i] : picture.pixels[i] * 2 / 3);
        given(format("edits/font/glyphs/%04X.png", *letter), png_of(&picture));
        record_add(&recording.record,
                   fact_of_picture(&recording,
                                   font_find_code(&font.document->font, (uint32_t)*letter), 0));
    }
    glyph_reader_close(&reader);
    entry_close_document(&font);
    assert_has(assert_no_edit().warnings, "build with --ink none");
    save_record(&recording, "font");
    assert_has(assert_builds().report, "3 changed");
}

/* Replaces the pixel stream of a PNG from png_of(), keeping all else. */
static const struct blob *with_fastest_zlib(const struct image *image)
{
    const struct blob *model = png_of(image);
    size_t start =
        (size_t)((const uint8_t *)memmem(model->bytes, model->size, "IDAT", 4) - model->bytes) - 4;
    struct blob *rows = blob_new(BIG);
    for (size_t y = 0; y < image->shape.height; y++) {
        put_zeros(rows, 1);
        put_bytes(rows, image_at(image, 0, y), image_row_size(&image->shape));
    }
    uLongf size = compressBound(rows->size);
    uint8_t *packed = scratch(size, 1);
    ck_assert_int_eq(compress2(packed, &size, rows->bytes, rows->size, 1), Z_OK);
    struct blob *file = blob_new(BIG);
    put_bytes(file, model->bytes, start);
    put(file, "4", (int64_t)size);
    put_text(file, "IDAT");
    put_bytes(file, packed, size);
    put(file, "4", (int64_t)crc32(0, file->bytes + start + 4, (uInt)size + 4));
    put_bytes(file, model->bytes + model->size - 12, 12);
    return file;
}

TEST(paint_on_a_preview_is_noticed_however_it_was_compressed)
{
    given("game/font", shaded_font(false));
    struct image picture = picture_of("game/font/preview/00069_0045_E.png");
    given("edits/font/preview/00069_0045_E.png", with_fastest_zlib(&picture));
    ck_assert_str_eq(assert_no_edit().warnings, "");
    picture.pixels[0] ^= 0xFF;
    given("edits/font/preview/00069_0045_E.png", with_fastest_zlib(&picture));
    assert_has(assert_no_edit().warnings, "is only a view");
}

TEST(the_mount_refuses_an_edit_that_its_archive_cannot_take)
{
    struct retro_font font = write_retro_font(
        face_sample(),
        (struct retro_style){.version = 4, .texture_id = 0xA002, .has_wide_id = true});
    given("game/a.pak", pak_of(RETRO_SECTIONED, RETRO_STORED, font));
    given_text("edits/a.pak/000000000000A001.FONT/metrics/0041.txt", "advance: 11");
    assert_refused("sectioned");
    given("a.pak", stored_bytes("game/a.pak"));
    options.edits = source_path("edits");
    reopen();
    assert_has(text_of("a.pak/000000000000A001.FONT/error.txt"), "sectioned");
    ck_assert(!strstr(text_of("a.pak/000000000000A001.FONT/metrics/0041.txt"), "advance: 11"));
}

static struct blob *with_chunk(const struct blob *png, const char *name, const struct blob *content)
{
    const size_t after_header = 33;
    struct blob *file = blob_new(BIG);
    put_bytes(file, png->bytes, after_header);
    put(file, "4", here(content));
    put_text(file, name);
    put_blob(file, content);
    put(file, "4", (int64_t)crc32(0, file->bytes + after_header + 4, (uInt)content->size + 4));
    put_bytes(file, png->bytes + after_header, png->size - after_header);
    return file;
}

TEST(a_grey_page_with_a_colour_key_keeps_its_outline_and_drops_stale_chunks)
{
    static const uint16_t page[] = {9, 0, 255, 9};
    const struct blob *png = write_png(4, 1, page, (struct png_style){PNG_COLOR_TYPE_GRAY, 8});
    png = with_chunk(with_chunk(png, "tRNS", blob_hex("0009")), "iCCP", BLOB("grey\0\0x"));
    png = with_chunk(with_chunk(png, "prVT", BLOB("unsafe")), "prVt", BLOB("kept"));
    given("game/a.png", with_chunk(png, "gAMA", blob_hex("0000B18F")));
    given_text("game/a.fnt",
               "common lineHeight=1 base=1 scaleW=4 scaleH=1 pages=1\npage id=0 file=\"a.png\"\n"
               "char id=65 x=0 y=0 width=4 height=1 xoffset=0 yoffset=0 xadvance=4 page=0\n");
    given("edits/a.fnt/glyphs/0042.png", drawn_png("#o"));
    assert_builds();
    ck_assert_str_eq(ink_of("game/a.fnt", 'A'), "1,0:o#");
    ck_assert_str_eq(ink_of("out/a.fnt", 'A'), "1,0:o#");
    const struct blob *built = stored_bytes("out/a.png");
    ck_assert(!memmem(built->bytes, built->size, "iCCP", 4) &&
              !memmem(built->bytes, built->size, "prVT", 4));
    ck_assert(memmem(built->bytes, built->size, "gAMA", 4) &&
              memmem(built->bytes, built->size, "prVt", 4));
}
