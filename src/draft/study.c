#include "draft/study.h"

#include <errno.h>
#include <limits.h>
#include <math.h>
#include <unictype.h>

#include "draft/shapes/resize.h"

/* Several copies of each letter are made, and each is looked at from many pixels. */
#define LIMIT_DRAFT_SIDE 512

static bool load_own(const struct letter_source *source, uint32_t character, struct letter *letter)
{
    return own_letter(source->owner, source->pool, character, letter);
}

/* For a font without Latin letters or digits: its first glyph is taken for a capital. */
static struct proportions guess_proportions(const struct sample *sample)
{
    struct ink_box box = shape_bounds(sample->ink);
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
    struct letter letter;
    return own_first_letter(&study->own, pool, characters, &letter) ? shape_bounds(letter.ink)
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
        *capital =
            has_small ? scale_proportions(*small, 1.35) : guess_proportions(study->own.samples);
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
    struct letter letter;
    if (own_first_letter(&study->own, pool, U"OCОo0", &letter)) {
        struct ink_box box = shape_bounds(letter.ink);
        study->has_round_corners = shape_cover(&letter.ink, box.left, box.top) < FULL_COVER / 2;
    }
    unsigned alike = 0;
    for (unsigned i = 0; i < study->own.sample_count; i++)
        alike += study->own.samples[i].glyph->advance == study->own.samples[0].glyph->advance;
    const struct glyph *narrow = font_find_character(study->font, 'I');
    if (narrow && narrow->advance == study->own.samples[0].glyph->advance &&
        alike * 10 >= study->own.sample_count * 9)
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

static struct ink_box painted_box(const struct sample *sample)
{
    return glyph_change_ink(&(struct glyph_change){
        .picture = sample->picture,
        .width = (int)sample->picture.shape.width,
        .height = (int)sample->picture.shape.height,
        .left = font_clamp_metric(sample->glyph->left),
        .top = font_clamp_metric(sample->glyph->top),
    });
}

static void measure_samples(struct study *study)
{
    struct room none = {INT_MAX, INT_MIN, INT_MAX, INT_MIN, 1};
    study->room = study->ink_room = none;
    struct ink_box sums = {0};
    int count = (int)study->own.sample_count;
    for (const struct sample *at = study->own.samples; at < study->own.samples + count; at++) {
        struct ink_box all = painted_box(at);
        struct ink_box ink = shape_is_empty(at->ink) ? all : shape_frame(at->ink);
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
    for (unsigned i = 1; i < own->sample_count; i++)
        if (own->samples[i].glyph->height != own->samples[0].glyph->height)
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
    if (study->own.sample_count == 0)
        return fail_system(reader->error, EINVAL, "it has no letter to take the style from");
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

struct letter study_space_out(const struct study *study, enum letter_case letter_case,
                              struct shape ink)
{
    const struct proportions *model = &study->cases[letter_case];
    struct span span = shape_span(ink, model->slant, model->baseline);
    int shift = (int)lround(model->left_space - span.from);
    return (struct letter){
        .ink = shape_move(ink, shift, 0),
        .advance = (int)lround(span.to + shift + model->right_space),
        .method = METHOD_BUILT,
    };
}

/* What lies below the baseline is shortened by itself, so that the letter stays on the line. */
static struct shape fit_rows(const struct study *study, struct shape ink)
{
    const struct room *room = &study->ink_room;
    bool is_crisp = study->own.is_crisp;
    int baseline = (int)lround(study->cases[CASE_CAPITAL].baseline);
    struct ink_box box = shape_bounds(ink);
    if (box.bottom > room->bottom && box.top < baseline && baseline < room->bottom) {
        struct shape tail = shape_rows(ink, baseline, INT_MAX);
        tail = resize_height(tail, room->bottom - baseline, is_crisp);
        ink = shape_join(shape_rows(ink, INT_MIN, baseline),
                         shape_move(tail, 0, room->bottom - box.bottom));
    } else if (box.bottom > room->bottom) {
        ink = shape_move(ink, 0, room->bottom - box.bottom);
    }
    box = shape_bounds(ink);
    if (box.top < room->top && box.bottom > room->top + box_height(box) / 2)
        return resize_height(ink, box.bottom - room->top, is_crisp);
    return shape_move(ink, 0, max_int(0, room->top - box.top));
}

int study_widest(const struct study *study, bool is_wide)
{
    const struct room *room = &study->ink_room;
    int advance = study->fixed_advance * (is_wide ? 2 : 1);
    return advance ? clamp_int(advance + room->overhang - room->left, 1, room->width) : room->width;
}

void study_fit(const struct study *study, bool is_wide, struct letter *letter)
{
    const struct room *room = &study->ink_room;
    int fixed_advance = study->fixed_advance * (is_wide ? 2 : 1);
    if (shape_is_empty(letter->ink))
        return;
    letter->ink = fit_rows(study, letter->ink);
    int excess = letter->ink.width - study_widest(study, is_wide);
    if (excess > 0) {
        int width = box_width(shape_bounds(letter->ink)) - excess;
        letter->ink = resize_width(letter->ink, width, study->own.is_crisp);
        letter->advance -= excess;
    }
    if (fixed_advance) {
        letter_shift(letter, (fixed_advance - letter->advance) / 2);
        letter->advance = fixed_advance;
    }
    int short_left = max_int(0, room->left - letter->ink.left);
    letter_shift(letter, short_left);
    int short_right = letter->ink.left + letter->ink.width - letter->advance - room->overhang;
    if (fixed_advance)
        letter_shift(letter, -max_int(0, short_right));
    else
        letter->advance = max_int(1, letter->advance + max_int(short_left, short_right));
}
