#include "draft/study.h"

#include <limits.h>
#include <math.h>
#include <unictype.h>

/* Several copies of each letter are made, and each is looked at from many pixels. */
#define LIMIT_DRAFT_SIDE 512

static bool load_own(const struct letter_source *source, uint32_t character,
                     struct glyph_shape *letter)
{
    return glyph_shapes_get(source->owner, source->pool, character, letter);
}

/* For a font without Latin letters or digits: its first glyph is taken for a capital. */
static struct proportions guess_proportions(struct shape first)
{
    struct ink_box box = shape_bounds(first);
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

static struct ink_box bounds_of(const struct study *study, struct pool *pool,
                                const char32_t *characters)
{
    struct glyph_shape letter;
    return glyph_shapes_get_first(&study->own, pool, characters, &letter) ? shape_bounds(letter.ink)
                                                                          : (struct ink_box){0};
}

static void measure_cases(struct study *study, struct pool *pool)
{
    struct letter_source source = {load_own, &study->own, pool};
    struct proportions *small = &study->cases[CASE_SMALL];
    struct proportions *capital = &study->cases[CASE_CAPITAL];
    bool has_small = proportions_measure(&source, CASE_SMALL, small);
    bool has_capitals = proportions_measure(&source, CASE_CAPITAL, capital);
    if (!has_capitals)
        *capital = has_small ? scale_proportions(*small, 1.35)
                             : guess_proportions(study->own.sample_shapes[0]);
    if (!has_small)
        *small = scale_proportions(*capital, 0.74);
    small->slant = capital->slant;
    /* An ornate capital has a gap in its stem, of which only one side was measured. */
    if (capital->stem < 0.7 * small->stem)
        capital->stem = 1.1 * small->stem;

    struct ink_box tall = bounds_of(study, pool, U"hbdkб");
    struct ink_box deep = bounds_of(study, pool, U"pqyр");
    double height = proportions_height(capital);
    bool is_level = box_height(tall) > 0 && tall.top > small->top - 0.08 * height;
    study->has_only_capitals = has_small ? is_level && proportions_height(small) > 0.93 * height
                                         : box_height(bounds_of(study, pool, U"EAOЕ")) > 0;
    study->has_small_capitals = has_small && is_level && !study->has_only_capitals;
    study->ascender = box_height(tall) > 0 && !is_level ? tall.top : (int)lround(capital->top);
    study->descender = max_int(deep.bottom, (int)lround(capital->baseline));
}

static void find_traits(struct study *study, struct pool *pool)
{
    struct glyph_shape letter;
    if (glyph_shapes_get_first(&study->own, pool, U"OCОo0", &letter)) {
        struct ink_box box = shape_bounds(letter.ink);
        study->has_round_corners = shape_cover(&letter.ink, box.left, box.top) < FULL_COVER / 2;
    }
    unsigned alike = 0;
    for (unsigned i = 0; i < study->own.samples.count; i++)
        alike += study->own.samples.items[i].glyph->advance ==
                 study->own.samples.items[0].glyph->advance;
    const struct glyph *narrow = font_find_character(study->font, 'I');
    if (narrow && narrow->advance == study->own.samples.items[0].glyph->advance &&
        alike * 10 >= study->own.samples.count * 9)
        study->fixed_advance = font_clamp_metric(narrow->advance);
}

static void widen_room(struct room *room, struct ink_box box, int advance)
{
    if (box_width(box) == 0)
        return;
    room->top = min_int(room->top, box.top);
    room->bottom = max_int(room->bottom, box.bottom);
    room->left = min_int(room->left, box.left);
    room->overhang = max_int(room->overhang, box.right - advance);
    room->width = max_int(room->width, box_width(box));
}

static void measure_samples(struct study *study)
{
    struct room none = {INT_MAX, INT_MIN, INT_MAX, INT_MIN, 1};
    study->room = study->ink_room = none;
    struct ink_box sums = {0};
    int count = (int)study->own.samples.count;
    for (const struct sample *at = study->own.samples.items; at < study->own.samples.items + count;
         at++) {
        struct ink_box all = image_bounds(&at->picture, font_clamp_metric(at->glyph->left),
                                          font_clamp_metric(at->glyph->top));
        struct shape shape = own_shape_of(&study->own, at);
        struct ink_box ink = shape_is_empty(shape) ? all : shape_frame(shape);
        widen_room(&study->room, all, font_clamp_metric(at->glyph->advance));
        widen_room(&study->ink_room, ink, font_clamp_metric(at->glyph->advance));
        sums.left += ink.left - all.left;
        sums.top += ink.top - all.top;
        sums.right += all.right - ink.right;
        sums.bottom += all.bottom - ink.bottom;
    }
    study->backing =
        (struct ink_box){(sums.left + count / 2) / count, (sums.top + count / 2) / count,
                         (sums.right + count / 2) / count, (sums.bottom + count / 2) / count};
}

static bool has_one_height(const struct own_letters *own)
{
    for (unsigned i = 1; i < own->samples.count; i++)
        if (own->samples.items[i].glyph->height != own->samples.items[0].glyph->height)
            return false;
    return true;
}

static void find_room(struct study *study)
{
    const struct font *font = study->font;
    struct room *room = &study->room;
    struct room *ink = &study->ink_room;
    measure_samples(study);
    room->top = min_int(room->top, font->frame_top);
    room->bottom = max_int(room->bottom, font->frame_bottom);
    bool has_cells = font->pixels.cell_width > 0 || has_one_height(&study->own);
    if (!has_cells)
        room->bottom = max_int(room->bottom, font_clamp_metric(font->line_height));
    if (!has_cells && font->pixels.decode_sheet) {
        /* Each glyph has a rectangle of its own, which may reach into the space between lines. */
        const struct proportions *capital = &study->cases[CASE_CAPITAL];
        int accent = (int)ceil(0.3 * proportions_height(capital));
        room->top = min_int(room->top, (int)capital->top - accent - study->backing.top);
    }
    if (font->pixels.cell_width > 0) {
        room->width = font->pixels.cell_width;
    } else if (!study->fixed_advance) {
        /* Щ is wider than W. Some games space all text by a sixteenth of the widest glyph. */
        int spacing = max_int(0, room->left) + max_int(0, -room->overhang);
        int widest = (max_int(room->width, font->frame_width) | 15) - spacing;
        room->width = max_int(room->width, min_int(room->width * 3 / 2, widest));
    }
    /* In a pixel font, a row for an accent is worth more than the outline above it. */
    struct ink_box margin = study->backing;
    if (study->own.is_crisp)
        margin.top = margin.bottom = 0;
    ink->top = min_int(ink->top, room->top + margin.top);
    ink->bottom = max_int(ink->bottom, room->bottom - margin.bottom);
    ink->width = max_int(ink->width, room->width - margin.left - margin.right);
}

bool study_open(struct study *study, struct glyph_reader *reader, struct pool *pool)
{
    const struct font *font = &reader->document->font;
    *study = (struct study){.font = font};
    if (font->frame_width > LIMIT_DRAFT_SIDE || font->line_height > LIMIT_DRAFT_SIDE ||
        font->frame_bottom - font->frame_top > LIMIT_DRAFT_SIDE)
        return fail_limit(reader->error, NO_OFFSET,
                          "its glyphs are larger than the limit of %d pixels for drafts",
                          LIMIT_DRAFT_SIDE);
    if (!own_open(&study->own, reader, pool))
        return false;
    if (study->own.samples.count == 0)
        return fail_input(reader->error, "it has no letter to take the style from");
    measure_cases(study, pool);
    find_traits(study, pool);
    find_room(study);
    return reader->error->kind == ERROR_NONE;
}

void study_close(struct study *study)
{
    own_close(&study->own);
}

enum letter_case study_case_of(const struct study *study, uint32_t character)
{
    return uc_is_lower(character) && !study->has_only_capitals ? CASE_SMALL : CASE_CAPITAL;
}
