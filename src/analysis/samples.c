#include "analysis/samples.h"

static bool has_sample(const struct samples *samples, const struct glyph *glyph)
{
    for (size_t i = 0; i < samples->count; i++)
        if (samples->items[i].glyph == glyph)
            return true;
    return false;
}

void samples_add(struct samples *samples, struct glyph_reader *reader, const struct glyph *glyph)
{
    struct sample sample = {.glyph = glyph};
    size_t count = samples->count;
    if (!has_sample(samples, glyph) && glyph_reader_load(reader, glyph, &sample.picture))
        array_push(samples, sample);
    if (samples->count == count)
        image_destroy(&sample.picture);
    array_ok(samples, reader->error);
}

void samples_take(struct samples *samples, struct glyph_reader *reader, struct sampling sampling)
{
    const struct font *font = &reader->document->font;
    size_t tries = samples->count;
    size_t pixels = 0;
    for (uint32_t i = 0; i < font->glyph_count && tries < sampling.most_glyphs &&
                         (!sampling.most_pixels || pixels < sampling.most_pixels) &&
                         reader->error->kind != ERROR_SYSTEM;
         i += sampling.step) {
        const struct glyph *glyph = &font->glyphs[(sampling.start + i) % font->glyph_count];
        if (!glyph_has_pixels(glyph) || (sampling.accepts && !sampling.accepts(reader, glyph)) ||
            has_sample(samples, glyph))
            continue;
        tries++;
        pixels += (size_t)glyph->width * (size_t)glyph->height;
        samples_add(samples, reader, glyph);
    }
}

void samples_free(struct samples *samples)
{
    for (size_t i = 0; i < samples->count; i++)
        image_destroy(&samples->items[i].picture);
    array_free(samples);
}
