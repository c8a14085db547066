#include "edit/spacing.h"

#include <stdlib.h>
#include <uniwidth.h>

enum {
    FEWEST_SAMPLES = 3,
    MOST_SAMPLES = 200
};

static bool is_wide(uint32_t character)
{
    return character != NO_CHARACTER && uc_width(character, "UTF-8") == 2;
}

static int compare_ints(const void *first, const void *second)
{
    int a = *(const int *)first;
    int b = *(const int *)second;
    return (a > b) - (a < b);
}

static int median(int *values, size_t count)
{
    qsort(values, count, sizeof *values, compare_ints);
    return values[count / 2];
}

/* Which glyphs are asked, each kind only if there are too few of the one before. */
enum sample {
    LETTERS_LIKE_IT,
    LETTERS,
    ALL_WITH_PIXELS
};

static bool is_sample(const struct glyph *glyph, enum sample sample, bool wants_wide)
{
    if (!glyph_has_pixels(glyph) || sample == ALL_WITH_PIXELS)
        return glyph_has_pixels(glyph);
    return glyph->unicode != NO_CHARACTER && unicode_is_letter_or_digit(glyph->unicode) &&
           (sample == LETTERS || is_wide(glyph->unicode) == wants_wide);
}

/*
 * What counts as the letter within its picture: the ink, since some fonts pad their pictures and a
 * new one may not be. Where the advance is the picture's width, blank columns are meant.
 */
static struct ink_box letter_box(const struct font *font, struct glyph_change glyph)
{
    glyph.left = glyph.top = 0;
    struct ink_box box = glyph_change_ink(&glyph);
    if (box.bottom == 0)
        return (struct ink_box){.right = glyph.width, .bottom = glyph.height};
    if (font->advance_follows_width) {
        box.left = 0;
        box.right = glyph.width;
    }
    return box;
}

struct samples {
    int lefts[MOST_SAMPLES];
    int gaps[MOST_SAMPLES];
    int advances[MOST_SAMPLES];
    size_t count;
};

static bool take_sample(struct samples *samples, struct glyph_reader *pixels,
                        const struct glyph *glyph)
{
    struct glyph_change own = {.width = glyph->width, .height = glyph->height};
    bool ok = glyph_reader_load(pixels, glyph, &own.picture);
    if (ok) {
        struct ink_box box = letter_box(&pixels->document->font, own);
        int left = font_clamp_metric(glyph->left);
        int advance = font_clamp_metric(glyph->advance);
        samples->lefts[samples->count] = left + box.left;
        samples->gaps[samples->count] = advance - left - box.right;
        samples->advances[samples->count++] = advance;
    }
    image_destroy(&own.picture);
    return ok;
}

static bool learn_habit(struct habit *habit, struct glyph_reader *pixels, bool wants_wide)
{
    const struct font *font = &pixels->document->font;
    struct samples samples = {0};
    for (enum sample sample = 0; sample <= ALL_WITH_PIXELS && samples.count < FEWEST_SAMPLES;
         sample++) {
        samples.count = 0;
        for (uint32_t i = 0; i < font->glyph_count && samples.count < MOST_SAMPLES; i++)
            if (is_sample(&font->glyphs[i], sample, wants_wide) &&
                !take_sample(&samples, pixels, &font->glyphs[i]))
                return false;
    }
    size_t count = samples.count;
    *habit = (struct habit){.is_known = true};
    if (count > 0) {
        habit->left = median(samples.lefts, count);
        habit->gap = median(samples.gaps, count);
        int advance = median(samples.advances, count);
        bool is_fixed = samples.advances[count / 20] == samples.advances[count - 1 - count / 20];
        habit->fixed_advance = is_fixed && !font->advance_follows_width ? advance : 0;
    }
    return true;
}

static void learn_cell(struct spacing *spacing, const struct font *font)
{
    const struct glyph *first = NULL;
    for (const struct glyph *glyph = font->glyphs; glyph < font->glyphs + font->glyph_count;
         glyph++) {
        if (!glyph_has_pixels(glyph))
            continue;
        if (first && (glyph->height != first->height || glyph->top != first->top))
            return;
        first = glyph;
    }
    spacing->cell_height = first ? first->height : 0;
    spacing->cell_top = first ? font_clamp_metric(first->top) : 0;
}

static int usual_top(const struct spacing *spacing, const struct font *font, int height,
                     struct ink_box letter)
{
    if (height == spacing->cell_height)
        return spacing->cell_top;
    return height >= font->line_height ? 0 : font_clamp_metric(font->baseline) - letter.bottom;
}

bool spacing_place(struct spacing *spacing, struct glyph_reader *pixels, uint32_t character,
                   struct glyph_change *change)
{
    const struct font *font = &pixels->document->font;
    struct habit *habit = &spacing->habits[is_wide(character)];
    if (!habit->is_known) {
        learn_cell(spacing, font);
        if (!learn_habit(habit, pixels, is_wide(character)))
            return false;
    }
    struct ink_box letter = letter_box(font, *change);
    int width = letter.right - letter.left;
    change->top = usual_top(spacing, font, change->height, letter);
    if (habit->fixed_advance >= width) {
        change->advance = habit->fixed_advance;
        bool fills_cell = change->width == change->advance;
        change->left = fills_cell ? 0 : (change->advance - width) / 2 - letter.left;
    } else {
        change->advance = max_int(1, habit->left + width + habit->gap);
        change->left = habit->left - letter.left;
    }
    return true;
}
