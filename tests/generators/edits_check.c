/* Compares a built font with the edits that were made, and with the original. */
#include <stdio.h>
#include <stdlib.h>

#include "generators/edits.h"

enum {
    MOST_SHIFT = 16, /* rows that a format may add on top */
    BLOCK_LOSS = 48  /* what a block format may do to a pixel */
};

/* An index, or the colour on black and the alpha. Either way, clear is 0 throughout. */
static void sample(const struct made_glyph *glyph, int x, int y, int values[static 4])
{
    x -= glyph->metrics.left;
    y -= glyph->metrics.top;
    memset(values, 0, 4 * sizeof *values);
    if (x < 0 || y < 0 || x >= glyph->metrics.width || y >= glyph->metrics.height)
        return;
    struct rgba colour = image_get(&glyph->picture, (size_t)x, (size_t)y);
    if (glyph->picture.shape.layout == LAYOUT_INDEXED) {
        values[0] = colour.a ? 1000 * (1 + *image_at(&glyph->picture, (size_t)x, (size_t)y)) : 0;
        return;
    }
    values[0] = colour.r * colour.a / 255;
    values[1] = colour.g * colour.a / 255;
    values[2] = colour.b * colour.a / 255;
    values[3] = colour.a;
}

static bool draws(const struct open_document *built, struct made_glyph wanted, int shift)
{
    const struct glyph *glyph = font_find_code(&built->document->font, wanted.metrics.code);
    if (!glyph || glyph->advance != wanted.metrics.advance)
        return false;
    struct made_glyph found = {.metrics = *glyph, .picture = load_glyph(built, glyph)};
    const struct buffer *details = &built->document->details;
    int tolerance = memmem(details->bytes, details->size, "format: BC", 10) ? BLOCK_LOSS : 0;
    wanted.metrics.top += shift;
    const struct glyph *a = &wanted.metrics;
    for (int y = min_int(a->top, glyph->top);
         y < max_int(a->top + a->height, glyph->top + glyph->height); y++) {
        for (int x = min_int(a->left, glyph->left);
             x < max_int(a->left + a->width, glyph->left + glyph->width); x++) {
            int p[4];
            int q[4];
            sample(&wanted, x, y, p);
            sample(&found, x, y, q);
            for (size_t i = 0; i < COUNT_OF(p); i++)
                if (abs(p[i] - q[i]) > tolerance)
                    return false;
        }
    }
    return true;
}

static const char *describe(const char *fault, uint32_t code)
{
    char *text = scratch(100, 1);
    snprintf(text, 100, "%s %04X differs", fault, code);
    return text;
}

static const char *find_wrong_glyph(const struct open_document *original,
                                    const struct open_document *built,
                                    const struct made_edits *edits, int shift)
{
    const struct font *font = &original->document->font;
    for (int i = 0; i < edits->glyph_count; i++)
        if (!draws(built, edits->glyphs[i], shift))
            return describe("edited glyph", edits->glyphs[i].metrics.code);
    for (const struct glyph *old = font->glyphs; old < font->glyphs + font->glyph_count; old++) {
        struct made_glyph kept = {.metrics = *old};
        if (old->code == NO_CODE || font_find_code(font, old->code) != old ||
            bsearch(&kept, edits->glyphs, (size_t)edits->glyph_count, sizeof kept, compare_made))
            continue;
        kept.picture = load_glyph(original, old);
        if (!draws(built, kept, shift))
            return describe("unedited glyph", old->code);
    }
    return NULL;
}

static const char *find_wrong_pair(const struct font *original, const struct font *built,
                                   const struct made_edits *edits)
{
    uint32_t count = edits->pairs ? (uint32_t)edits->pair_count : original->distinct_pair_count;
    for (uint32_t i = 0; i < count; i++) {
        struct kerning_pair pair =
            edits->pairs ? edits->pairs[i] : original->pairs[original->pair_order[i]];
        if (font_kerning(built, pair.first, pair.second) != pair.adjust)
            return describe("a pair of", pair.first);
    }
    return built->distinct_pair_count > count ? "it has too many pairs" : NULL;
}

const char *find_misbuilt(const struct open_document *original, const struct open_document *built,
                          const struct made_edits *edits)
{
    if (built->document->error.kind != ERROR_NONE)
        return built->document->error.cause;
    const char *fault = find_wrong_glyph(original, built, edits, 0);
    for (int shift = 1; fault && shift <= MOST_SHIFT; shift++)
        if (!find_wrong_glyph(original, built, edits, shift))
            fault = NULL;
    return fault ? fault
                 : find_wrong_pair(&original->document->font, &built->document->font, edits);
}
