#include "analysis/spacing.h"

enum {
    FEWEST_SAMPLES = 3,
    MOST_SAMPLES = 200
};

static bool is_letter(struct glyph_reader *reader, const struct glyph *glyph)
{
    (void)reader;
    return glyph->unicode != NO_CHARACTER && unicode_is_letter_or_digit(glyph->unicode);
}

static bool is_narrow_letter(struct glyph_reader *reader, const struct glyph *glyph)
{
    return is_letter(reader, glyph) && !unicode_is_wide(glyph->unicode);
}

static bool is_wide_letter(struct glyph_reader *reader, const struct glyph *glyph)
{
    return is_letter(reader, glyph) && unicode_is_wide(glyph->unicode);
}

/*
 * The letter's box without blank margins, since pictures may or may not be padded. Blank columns
 * are kept where the advance is the picture's width, as they are the spacing there.
 */
static struct box letter_box(const struct font *font, const struct image *picture)
{
    struct box box = image_bounds(picture, 0, 0);
    if (box.bottom == 0)
        box.bottom = (int)picture->shape.height;
    if (box.right == 0 || font->advance_follows_width) {
        box.left = 0;
        box.right = (int)picture->shape.width;
    }
    return box;
}

static struct typical_spacing measure_samples(const struct font *font,
                                              const struct samples *samples)
{
    double lefts[MOST_SAMPLES];
    double gaps[MOST_SAMPLES];
    double ink_gaps[MOST_SAMPLES];
    double advances[MOST_SAMPLES];
    size_t count = samples->count;
    for (size_t i = 0; i < count; i++) {
        struct box box = letter_box(font, &samples->items[i].picture);
        int left = font_clamp_metric(samples->items[i].glyph->left);
        advances[i] = font_clamp_metric(samples->items[i].glyph->advance);
        lefts[i] = left + box.left;
        gaps[i] = advances[i] - left - box.right;
        ink_gaps[i] = advances[i] - left - image_bounds(&samples->items[i].picture, 0, 0).right;
    }
    if (count == 0)
        return (struct typical_spacing){.is_known = true};
    int advance = (int)median_of(advances, count);
    size_t outliers = count / 20; /* at each end */
    bool is_fixed =
        advances[outliers] == advances[count - 1 - outliers] && !font->advance_follows_width;
    return (struct typical_spacing){true, (int)median_of(lefts, count), (int)median_of(gaps, count),
                                    is_fixed ? advance : 0, (int)median_of(ink_gaps, count)};
}

/* From letters of the same kind; if those are too few, from all letters, then all glyphs. */
static bool learn_spacing(struct typical_spacing *typical, struct glyph_reader *pixels,
                          bool wants_wide)
{
    const struct sampling choices[] = {
        {wants_wide ? is_wide_letter : is_narrow_letter, 0, 1, MOST_SAMPLES},
        {is_letter, 0, 1, MOST_SAMPLES},
        {NULL, 0, 1, MOST_SAMPLES},
    };
    struct error error = {0};
    struct glyph_reader reader = {pixels->document, pixels->cache, &error};
    struct samples samples = {0};
    for (size_t i = 0; i < COUNT_OF(choices) && samples.count < FEWEST_SAMPLES; i++) {
        samples_free(&samples);
        samples_take(&samples, &reader, choices[i]);
    }
    *typical = measure_samples(&pixels->document->font, &samples);
    samples_free(&samples);
    glyph_reader_close(&reader);
    return error.kind == ERROR_NONE || fail_with(pixels->error, &error);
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
                     struct box letter)
{
    if (height == spacing->cell_height)
        return spacing->cell_top;
    return height >= font->line_height ? 0 : font_clamp_metric(font->baseline) - letter.bottom;
}

const struct typical_spacing *spacing_find(struct spacing *spacing, struct glyph_reader *pixels,
                                           uint32_t character)
{
    struct typical_spacing *typical = &spacing->typical[unicode_is_wide(character)];
    if (typical->is_known)
        return typical;
    learn_cell(spacing, &pixels->document->font);
    return learn_spacing(typical, pixels, unicode_is_wide(character)) ? typical : NULL;
}

bool spacing_place(struct spacing *spacing, struct glyph_reader *pixels, uint32_t character,
                   const struct image *picture, struct glyph *placed)
{
    const struct font *font = &pixels->document->font;
    const struct typical_spacing *typical = spacing_find(spacing, pixels, character);
    if (!typical)
        return false;
    struct box letter = letter_box(font, picture);
    int width = letter.right - letter.left;
    placed->top = usual_top(spacing, font, (int)picture->shape.height, letter);
    if (typical->fixed_advance >= width) {
        placed->advance = typical->fixed_advance;
        bool fills_cell = (int)picture->shape.width == placed->advance;
        placed->left = fills_cell ? 0 : (placed->advance - width) / 2 - letter.left;
    } else {
        placed->advance = max_int(1, typical->left + width + typical->gap);
        placed->left = typical->left - letter.left;
    }
    return true;
}
