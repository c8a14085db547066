#include "edit/spacing.h"

#include <stdlib.h>
#include <uniwidth.h>

enum {
    FEWEST_SAMPLES = 3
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

static bool learn_habit(struct habit *habit, const struct font *font, bool wants_wide)
{
    int *lefts = calloc(3 * (size_t)font->glyph_count + 1, sizeof *lefts);
    if (!lefts)
        return false;
    int *gaps = lefts + font->glyph_count;
    int *advances = gaps + font->glyph_count;
    size_t count = 0;
    for (enum sample sample = 0; sample <= ALL_WITH_PIXELS && count < FEWEST_SAMPLES; sample++) {
        count = 0;
        for (uint32_t i = 0; i < font->glyph_count; i++) {
            const struct glyph *glyph = &font->glyphs[i];
            if (!is_sample(glyph, sample, wants_wide))
                continue;
            lefts[count] = font_clamp_metric(glyph->left);
            advances[count] = font_clamp_metric(glyph->advance);
            gaps[count] = advances[count] - lefts[count] - glyph->width;
            count++;
        }
    }
    *habit = (struct habit){.is_known = true};
    if (count > 0) {
        habit->left = median(lefts, count);
        habit->gap = median(gaps, count);
        int advance = median(advances, count);
        bool is_fixed = advances[count / 20] == advances[count - 1 - count / 20];
        habit->fixed_advance = is_fixed && !font->advance_follows_width ? advance : 0;
    }
    free(lefts);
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

static int usual_top(const struct spacing *spacing, const struct font *font, int height)
{
    if (height == spacing->cell_height)
        return spacing->cell_top;
    return height >= font->line_height ? 0 : font_clamp_metric(font->baseline) - height;
}

bool spacing_place(struct spacing *spacing, const struct font *font, uint32_t character,
                   struct glyph_change *change)
{
    struct habit *habit = &spacing->habits[is_wide(character)];
    if (!habit->is_known) {
        learn_cell(spacing, font);
        if (!learn_habit(habit, font, is_wide(character)))
            return false;
    }
    change->top = usual_top(spacing, font, change->height);
    change->left = habit->left;
    change->advance = max_int(1, habit->left + change->width + habit->gap);
    if (habit->fixed_advance >= change->width) {
        change->advance = habit->fixed_advance;
        change->left = min_int(habit->left, habit->fixed_advance - change->width);
    }
    return true;
}
