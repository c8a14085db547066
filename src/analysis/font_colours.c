#include "analysis/font_colours.h"

#include "base/interrupt.h"

struct survey {
    struct font_colours *colours;
    bool has_hue;
    uint64_t uses[PALETTE_SIZE];
};

static void note_colour(struct survey *survey, struct rgba colour)
{
    if (colour.a == 0)
        return;
    if (!survey->has_hue)
        survey->colours->hue = colour;
    survey->has_hue = true;
    survey->colours->has_one_hue &= have_one_hue(colour, survey->colours->hue);
}

static void note_picture(struct survey *survey, const struct image *image)
{
    bool is_indexed = image->shape.layout == LAYOUT_INDEXED;
    if (is_indexed)
        survey->colours->palette = image->palette;
    for (size_t y = 0; y < image->shape.height; y++) {
        for (size_t x = 0; x < image->shape.width; x++) {
            if (is_indexed)
                survey->uses[*image_at(image, x, y)]++;
            else
                note_colour(survey, image_get(image, x, y));
        }
    }
}

static bool note_glyphs(struct survey *survey)
{
    struct glyph_reader *reader = survey->colours->pixels;
    const struct font *font = &reader->document->font;
    bool ok = true;
    /* Of direct colours, it only matters whether there is more than one. */
    for (uint32_t i = 0; ok && i < font->glyph_count && survey->colours->has_one_hue; i++) {
        if (!glyph_has_pixels(&font->glyphs[i]))
            continue;
        struct image image;
        ok = glyph_reader_load(reader, &font->glyphs[i], &image) && interrupt_check(reader->error);
        if (ok)
            note_picture(survey, &image);
        image_destroy(&image);
    }
    return ok;
}

/* A font that draws nothing yet may use all of its palette. Any font may leave a pixel clear. */
static void list_used(struct survey *survey, unsigned colour_count)
{
    struct font_colours *colours = survey->colours;
    bool is_blank = true;
    for (unsigned i = 0; i < colour_count; i++)
        is_blank &= survey->uses[i] == 0 || colours->palette.colours[i].a == 0;
    for (unsigned i = 0; i < colour_count; i++) {
        bool is_ground = i == 0 && colours->palette.colours[i].a == 0;
        if (survey->uses[i] == 0 && !is_blank && !is_ground)
            continue;
        unsigned at = colours->used_count++;
        for (; at > 0 && survey->uses[colours->used[at - 1]] < survey->uses[i]; at--)
            colours->used[at] = colours->used[at - 1];
        colours->used[at] = (uint8_t)i;
        note_colour(survey, colours->palette.colours[i]);
    }
}

bool font_colours_find(struct font_colours *colours)
{
    const struct font_pixels *pixels = &colours->pixels->document->font.pixels;
    if (colours->is_known)
        return true;
    struct survey survey = {.colours = colours};
    colours->has_one_hue = true;
    colours->hue = (struct rgba){255, 255, 255, 255};
    if (pixels->palette)
        colours->palette = *pixels->palette;
    if (pixels->decode_sheet && !pixels->is_alpha_only) {
        const struct image *sheet = glyph_reader_sheet(colours->pixels, 0);
        if (!sheet)
            return false;
        if (!pixels->palette)
            colours->palette = sheet->palette;
        colours->is_opaque = pixels->layout != LAYOUT_INDEXED && image_is_opaque(sheet);
    }
    if (!pixels->is_alpha_only && !note_glyphs(&survey))
        return false;
    if (pixels->layout == LAYOUT_INDEXED)
        list_used(&survey, pixels->colour_count);
    colours->is_known = true;
    return true;
}
