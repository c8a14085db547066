#include "analysis/font_measurements.h"

#include <limits.h>
#include <math.h>
#include <unictype.h>

/* Drafting takes time and memory that grow quickly with a glyph's side. */
#define LIMIT_DRAFT_SIDE 512

static bool load_glyph(const struct letter_source *source, uint32_t character,
                       struct glyph_shape *letter)
{
    return glyph_shapes_get(source->owner, source->pool, character, letter);
}

/* For a font without Latin letters or digits: its first glyph is taken for a capital. */
static struct proportions guess_proportions(struct shape first)
{
    struct box box = shape_bounds(first);
    double height = fmax(1, box_height(box));
    double weight = fmax(1, round(height / 10));
    return (struct proportions){
        .top = box.top,
        .baseline = box.top + height,
        .width = 0.7 * height,
        .flat_width = 0.7 * height,
        .right_space = weight,
        .stem = weight,
        .bar = weight,
    };
}

static struct proportions scale_proportions(struct proportions model, double scale)
{
    model.top = round(model.baseline - proportions_height(&model) * scale);
    model.width *= (1 + scale) / 2;
    model.flat_width *= (1 + scale) / 2;
    return model;
}

static struct box bounds_of(const struct font_measurements *measures, struct pool *pool,
                            const char32_t *characters)
{
    struct glyph_shape letter;
    return glyph_shapes_get_first(&measures->glyphs, pool, characters, &letter)
               ? shape_bounds(letter.ink)
               : (struct box){0};
}

static void measure_cases(struct font_measurements *measures, struct pool *pool)
{
    struct letter_source source = {load_glyph, &measures->glyphs, pool};
    struct proportions *small = &measures->cases[CASE_SMALL];
    struct proportions *capital = &measures->cases[CASE_CAPITAL];
    bool has_small = proportions_measure(&source, CASE_SMALL, small);
    bool has_capitals = proportions_measure(&source, CASE_CAPITAL, capital);
    if (!has_capitals)
        *capital = has_small ? scale_proportions(*small, 1.35)
                             : guess_proportions(measures->glyphs.sample_shapes[0]);
    if (!has_small)
        *small = scale_proportions(*capital, 0.74);
    small->slant = capital->slant;
    /* An ornate capital has a gap in its stem, of which only one side was measured. */
    if (capital->stem < 0.7 * small->stem)
        capital->stem = 1.1 * small->stem;

    struct box tall = bounds_of(measures, pool, U"hbdkб");
    struct box deep = bounds_of(measures, pool, U"pqyр");
    double height = proportions_height(capital);
    bool is_level = box_height(tall) > 0 && tall.top > small->top - 0.08 * height;
    measures->has_only_capitals = has_small ? is_level && proportions_height(small) > 0.93 * height
                                            : box_height(bounds_of(measures, pool, U"EAOЕ")) > 0;
    measures->has_small_capitals = has_small && is_level && !measures->has_only_capitals;
    measures->ascender = box_height(tall) > 0 && !is_level ? tall.top : (int)lround(capital->top);
    measures->descender = max_int(deep.bottom, (int)lround(capital->baseline));
}

static void find_traits(struct font_measurements *measures, struct pool *pool)
{
    struct glyph_shape letter;
    if (glyph_shapes_get_first(&measures->glyphs, pool, U"OCОo0", &letter)) {
        struct box box = shape_bounds(letter.ink);
        measures->has_round_corners = shape_cover(&letter.ink, box.left, box.top) < FULL_COVER / 2;
    }
    measures->has_cells_from_pen = true;
    for (unsigned i = 0; i < measures->glyphs.samples.count; i++)
        measures->has_cells_from_pen &= measures->glyphs.samples.items[i].glyph->left <= 0;
    unsigned alike = 0;
    for (unsigned i = 0; i < measures->glyphs.samples.count; i++)
        alike += measures->glyphs.samples.items[i].glyph->advance ==
                 measures->glyphs.samples.items[0].glyph->advance;
    const struct glyph *narrow = font_find_character(measures->font, 'I');
    const struct glyph *small = font_find_character(measures->font, 'i');
    if (narrow && (!small || small->advance == narrow->advance) &&
        narrow->advance == measures->glyphs.samples.items[0].glyph->advance &&
        (size_t)alike * 10 >= measures->glyphs.samples.count * 9)
        measures->fixed_advance = font_clamp_metric(narrow->advance);
}

static void widen_room(struct room *room, struct box box, int advance)
{
    if (box_width(box) == 0)
        return;
    room->top = min_int(room->top, box.top);
    room->bottom = max_int(room->bottom, box.bottom);
    room->left = min_int(room->left, box.left);
    room->overhang = max_int(room->overhang, box.right - advance);
    room->width = max_int(room->width, box_width(box));
}

static void measure_samples(struct font_measurements *measures)
{
    struct room none = {INT_MAX, INT_MIN, INT_MAX, INT_MIN, 1};
    measures->room = measures->ink_room = none;
    struct box sums = {0};
    int count = (int)measures->glyphs.samples.count;
    for (const struct sample *at = measures->glyphs.samples.items;
         at < measures->glyphs.samples.items + count; at++) {
        struct box all = image_bounds(&at->picture, font_clamp_metric(at->glyph->left),
                                      font_clamp_metric(at->glyph->top));
        struct shape shape = glyph_shapes_of_sample(&measures->glyphs, at);
        struct box ink = shape_is_empty(shape) ? all : shape_frame(shape);
        widen_room(&measures->room, all, font_clamp_metric(at->glyph->advance));
        widen_room(&measures->ink_room, ink, font_clamp_metric(at->glyph->advance));
        sums.left += ink.left - all.left;
        sums.top += ink.top - all.top;
        sums.right += all.right - ink.right;
        sums.bottom += all.bottom - ink.bottom;
    }
    measures->backing =
        (struct box){(sums.left + count / 2) / count, (sums.top + count / 2) / count,
                     (sums.right + count / 2) / count, (sums.bottom + count / 2) / count};
}

static bool has_one_height(const struct glyph_shapes *glyphs)
{
    for (unsigned i = 1; i < glyphs->samples.count; i++)
        if (glyphs->samples.items[i].glyph->height != glyphs->samples.items[0].glyph->height)
            return false;
    return true;
}

/* The highest row with a pixel, among the samples and the font's first glyphs. */
static int find_highest(const struct font_measurements *measures)
{
    enum {
        MOST_GLYPHS = 600
    };
    const struct font *font = measures->font;
    int highest = measures->room.top;
    for (uint32_t i = 0; i < min_u64(font->glyph_count, MOST_GLYPHS); i++) {
        const struct glyph *glyph = &font->glyphs[i];
        int top = font_clamp_metric(glyph->top);
        struct image picture = {0};
        if (top < highest && glyph_has_pixels(glyph) && !glyph->is_damaged &&
            glyph_reader_load(measures->glyphs.reader, glyph, &picture)) {
            struct box ink = image_bounds(&picture, 0, top);
            highest = box_width(ink) > 0 ? min_int(highest, ink.top) : highest;
        }
        image_destroy(&picture);
    }
    return highest;
}

static void find_room(struct font_measurements *measures)
{
    const struct font *font = measures->font;
    struct room *room = &measures->room;
    struct room *ink = &measures->ink_room;
    measure_samples(measures);
    measures->highest = find_highest(measures);
    room->top = min_int(room->top, font->frame_top);
    room->bottom = max_int(room->bottom, font->frame_bottom);
    bool has_cells = font->pixels.cell_width > 0 || has_one_height(&measures->glyphs);
    if (!has_cells)
        room->bottom = max_int(room->bottom, font_clamp_metric(font->line_height));
    if (font->pixels.cell_width > 0) {
        room->width = font->pixels.cell_width;
    } else if (!measures->fixed_advance) {
        /* Щ is wider than W. Some games space all text by a sixteenth of the widest glyph. */
        int spacing = max_int(0, room->left) + max_int(0, -room->overhang);
        int widest = (max_int(room->width, font->frame_width) | 15) - spacing;
        room->width = max_int(room->width, min_int(room->width * 3 / 2, widest));
    }
    /* In a pixel font, a row for an accent is worth more than the outline above it. */
    struct box margin = measures->backing;
    if (measures->glyphs.is_crisp)
        margin.top = margin.bottom = 0;
    ink->top = min_int(ink->top, measures->highest + margin.top);
    ink->bottom = max_int(ink->bottom, room->bottom - margin.bottom);
    ink->width = max_int(ink->width, room->width - margin.left - margin.right);
}

bool font_measurements_open(struct font_measurements *measures, struct glyph_reader *reader,
                            struct pool *pool)
{
    const struct font *font = &reader->document->font;
    *measures = (struct font_measurements){.font = font};
    if (font->frame_width > LIMIT_DRAFT_SIDE || font->line_height > LIMIT_DRAFT_SIDE ||
        font->frame_bottom - font->frame_top > LIMIT_DRAFT_SIDE)
        return fail_limit(reader->error, NO_OFFSET,
                          "its glyphs are larger than the limit of %d pixels for drafts",
                          LIMIT_DRAFT_SIDE);
    if (!glyph_shapes_open(&measures->glyphs, reader, pool))
        return false;
    if (measures->glyphs.samples.count == 0)
        return fail_input(reader->error, "it has no letter to take the style from");
    measure_cases(measures, pool);
    find_traits(measures, pool);
    find_room(measures);
    return reader->error->kind == ERROR_NONE;
}

void font_measurements_close(struct font_measurements *measures)
{
    glyph_shapes_close(&measures->glyphs);
}

enum letter_case font_case_of(const struct font_measurements *measures, uint32_t character)
{
    return uc_is_lower(character) && !measures->has_only_capitals ? CASE_SMALL : CASE_CAPITAL;
}
