#include "support/redraw.h"

#include <stdlib.h>

#include "base/hash.h"
#include "formats/rebuild/rebuild.h"
#include "loader_rules/retro_font.h"
#include "support/test.h"

struct opened {
    struct error error;
    struct open_document open;
    struct glyph_reader pixels;
    const struct font *font;
};

struct face_glyph inked(uint32_t code, int width, int height, int top)
{
    struct face_glyph glyph = {code, width, height, .top = top, .advance = width + 1};
    glyph.pixels = scratch((size_t)width * (size_t)height, sizeof *glyph.pixels);
    for (int i = 0; i < width * height; i++)
        if (i == 0 || i == width * height - 1 || hash_number(~code, (uint64_t)i) % 2)
            glyph.pixels[i] = (struct rgba){255, 255, 255, 255};
    return glyph;
}

struct face_glyph placed(struct face_glyph glyph, int left, int advance)
{
    glyph.left = left;
    glyph.advance = advance;
    return glyph;
}

struct face run_of(uint32_t first, int count, int side)
{
    struct face wish = {.glyphs = scratch((size_t)count, sizeof *wish.glyphs),
                        .glyph_count = count};
    for (int i = 0; i < count; i++)
        wish.glyphs[i] = inked(first + (uint32_t)i, side, side, 0);
    return wish;
}

static void open_font(struct opened *opened, const char *folder)
{
    ck_assert(
        entry_open_document(entry_at(format("%s/font", folder)), &opened->open, &opened->error));
    const struct document *document = opened->open.document;
    ck_assert_msg(document->error.kind == ERROR_NONE, "%s: %s", folder, document->error.cause);
    opened->pixels = (struct glyph_reader){document, opened->open.cache, &opened->error};
    opened->font = &document->font;
}

static void close_font(struct opened *opened)
{
    glyph_reader_close(&opened->pixels);
    entry_close_document(&opened->open);
}

static struct glyph_change as_it_is(struct opened *opened, const struct glyph *glyph)
{
    struct glyph_change change = {glyph->code,
                                  glyph,
                                  .width = glyph->width,
                                  .height = glyph->height,
                                  .left = glyph->left,
                                  .top = glyph->top,
                                  .advance = glyph->advance};
    struct image_shape shape = glyph_shape(opened->font, glyph);
    change.picture = (struct image){shape, scratch(shape.height, image_row_size(&shape))};
    ck_assert(glyph_reader_fill(&opened->pixels, glyph, &change.picture));
    return change;
}

static uint8_t nearest_index(const struct image *picture, struct rgba colour)
{
    unsigned best = 0;
    int least = INT32_MAX;
    for (unsigned i = 0; colour.a > 0 && i < picture->shape.colour_count; i++) {
        struct rgba entry = picture->palette.colours[i];
        int distance =
            abs(entry.r - colour.r) + abs(entry.g - colour.g) + 4 * abs(entry.a - colour.a);
        best = distance < least ? i : best;
        least = min_int(least, distance);
    }
    return (uint8_t)best;
}

/* An indexed sheet brings its palette only with a glyph's pixels. */
static const struct glyph *any_with_pixels(const struct font *font)
{
    const struct glyph *glyph = font->glyphs;
    while (glyph + 1 < font->glyphs + font->glyph_count && !glyph_has_pixels(glyph))
        glyph++;
    return glyph;
}

static struct glyph_change plan_change(struct opened *old, const struct face_glyph *wish)
{
    const struct glyph *glyph = font_find_code(old->font, wish->code);
    struct glyph_change change =
        as_it_is(old, glyph && !wish->pixels ? glyph : any_with_pixels(old->font));
    change.code = wish->code;
    change.old = glyph;
    change.left = wish->left;
    change.top = wish->top;
    change.advance = wish->advance;
    change.has_new_pixels = wish->pixels;
    if (!wish->pixels)
        return change;
    struct image *picture = &change.picture;
    change.width = wish->width;
    change.height = wish->height;
    picture->shape =
        glyph_shape(old->font, &(struct glyph){.width = wish->width, .height = wish->height});
    picture->pixels = scratch(picture->shape.height, image_row_size(&picture->shape));
    for (size_t i = 0; i < (size_t)wish->width * (size_t)wish->height; i++) {
        struct rgba pixel = wish->pixels[i];
        if (picture->shape.layout == LAYOUT_INDEXED)
            pixel.r = nearest_index(picture, pixel);
        pixel_store(picture->pixels + i * picture->shape.layout, picture->shape.layout, pixel);
    }
    return change;
}

static struct font_change plan_changes(struct opened *old, const struct redraw *redraw)
{
    const struct face *wish = &redraw->wish;
    struct glyph_change *glyphs = scratch((size_t)wish->glyph_count, sizeof *glyphs);
    struct kerning_pair *pairs = scratch((size_t)wish->pair_count, sizeof *pairs);
    for (int i = 0; i < wish->glyph_count; i++)
        glyphs[i] = plan_change(old, &wish->glyphs[i]);
    for (int i = 0; i < wish->pair_count; i++)
        pairs[i] = (struct kerning_pair){wish->pairs[i].first, wish->pairs[i].second,
                                         wish->pairs[i].adjust};
    return (struct font_change){
        .glyphs = glyphs,
        .glyph_count = (uint32_t)wish->glyph_count,
        .replaces_pairs = redraw->replaces_pairs,
        .pairs = pairs,
        .pair_count = (uint32_t)wish->pair_count,
        .sets_line_height = wish->line_height != 0,
        .line_height = wish->line_height,
    };
}

static struct rgba colour_on_line(const struct glyph_change *glyph, int x, int y)
{
    if (x < glyph->left || y < glyph->top || x >= glyph->left + glyph->width ||
        y >= glyph->top + glyph->height)
        return (struct rgba){0};
    return image_get(&glyph->picture, (size_t)(x - glyph->left), (size_t)(y - glyph->top));
}

static bool differ(struct rgba a, struct rgba b, int tolerance)
{
    int colour = max_int(abs(a.r - b.r), max_int(abs(a.g - b.g), abs(a.b - b.b)));
    return abs(a.a - b.a) > tolerance || (a.a > 0 && b.a > 0 && colour > tolerance);
}

static void assert_shows(struct opened *new, struct glyph_change wanted, int rows_added,
                         int tolerance)
{
    const struct glyph *glyph = font_find_code(new->font, wanted.code);
    ck_assert_msg(glyph, "glyph %04X is missing", wanted.code);
    struct glyph_change shown = as_it_is(new, glyph);
    wanted.top += rows_added;
    int right = max_int(wanted.left + wanted.width, shown.left + shown.width);
    int bottom = max_int(wanted.top + wanted.height, shown.top + shown.height);
    int differing = 0;
    for (int y = min_int(wanted.top, shown.top); y < bottom; y++)
        for (int x = min_int(wanted.left, shown.left); x < right; x++)
            differing +=
                differ(colour_on_line(&wanted, x, y), colour_on_line(&shown, x, y), tolerance);
    ck_assert_msg(differing == 0 && shown.advance == wanted.advance,
                  "glyph %04X differs in %d pixels, and advances %d for %d", wanted.code, differing,
                  shown.advance, wanted.advance);
}

static void assert_carried_out(struct opened *old, const struct redraw *redraw,
                               const struct font_rebuild *rebuild)
{
    const struct font_change *change = rebuild->change;
    struct opened new = {0};
    open_font(&new, "new");
    for (uint32_t i = 0; i < change->glyph_count; i++)
        assert_shows(&new, change->glyphs[i], rebuild->rows_added_on_top,
                     redraw->is_lossy ? rebuild->colour_tolerance : 0);
    for (uint32_t i = 0; i < old->font->glyph_count; i++) {
        struct glyph_change kept = as_it_is(old, &old->font->glyphs[i]);
        struct side_effect effect = side_effect_at(&rebuild->side_effects, kept.code);
        kept.advance += effect.added_advance;
        if (kept.old == font_find_code(old->font, kept.code) && kept.code != NO_CODE &&
            !effect.copy_of && (change->glyph_count == 0 || !face_find(&redraw->wish, kept.code)))
            assert_shows(&new, kept, rebuild->rows_added_on_top,
                         redraw->is_lossy ? rebuild->neighbour_tolerance : 0);
    }
    const struct kerning_pair *pairs = change->replaces_pairs ? change->pairs : old->font->pairs;
    ck_assert_uint_eq(new.font->pair_count,
                      change->replaces_pairs ? change->pair_count : old->font->pair_count);
    for (uint32_t i = 0; i < new.font->pair_count; i++)
        ck_assert_int_eq(font_kerning(new.font, pairs[i].first, pairs[i].second), pairs[i].adjust);
    if (change->sets_line_height)
        ck_assert_int_eq(new.font->line_height, change->line_height);
    close_font(&new);
}

static void assert_obeys_rules(const struct blob *file, const struct blob *texture)
{
    struct verdict verdict =
        texture ? rules_check_retro_pair(file->bytes, file->size, texture->bytes, texture->size)
                : rules_check(file->bytes, file->size);
    ck_assert_str_eq(verdict.fault, "");
    ck_assert_uint_eq(verdict.fonts, 1);
}

static struct blob *take_buffer(struct buffer *buffer)
{
    struct blob *blob = blob_of(buffer->bytes, buffer->size);
    buffer_free(buffer);
    return blob;
}

static void give_font(const char *folder, const struct blob *font, const struct blob *texture)
{
    given(format("%s/font", folder), font);
    if (texture)
        given(format("%s/00000007.TXTR", folder), texture);
}

static struct redrawn run(const struct redraw *redraw)
{
    reopen();
    give_font("old", redraw->font, redraw->texture);
    struct opened old = {0};
    open_font(&old, "old");
    struct font_change change = plan_changes(&old, redraw);
    struct messages warnings = {0};
    const char *name = redraw->name ? redraw->name : "font";
    struct known_file file = {.name = name, .path = name, .options = &options.formats};
    struct font_rebuild rebuild = {old.open.document, &file,     &change,
                                   &old.pixels,       &warnings, &old.error};
    bool ok = font_rebuild_run(redraw->format, &rebuild);
    ck_assert_msg(ok == (old.error.kind == ERROR_NONE), "%s", old.error.cause);
    struct redrawn result = {
        .font = take_buffer(&rebuild.file),
        .texture = rebuild.companions ? take_buffer(rebuild.companions) : NULL,
        .warnings = lines_of(&warnings),
        .refusal = format("%s", old.error.cause),
        .colour_tolerance = rebuild.colour_tolerance,
        .neighbour_tolerance = rebuild.neighbour_tolerance,
        .refused_code = rebuild.refused_glyph ? rebuild.refused_glyph->code : NO_CODE,
    };
    font_rebuild_free(&rebuild);
    messages_free(&warnings);
    if (ok) {
        give_font("new", result.font, result.texture ? result.texture : redraw->texture);
        assert_carried_out(&old, redraw, &rebuild);
    }
    close_font(&old);
    return result;
}

struct redrawn assert_redraws(struct redraw redraw)
{
    struct redrawn result = run(&redraw);
    ck_assert_str_eq(result.refusal, "");
    assert_obeys_rules(result.font, result.texture ? result.texture : redraw.texture);
    struct verdict kept = rules_compare("font", redraw.font->bytes, redraw.font->size,
                                        result.font->bytes, result.font->size);
    ck_assert_str_eq(kept.fault, "");
    return result;
}

struct redrawn assert_refuses(struct redraw redraw, const char *words)
{
    struct redrawn result = run(&redraw);
    assert_has(result.refusal, words);
    return result;
}
