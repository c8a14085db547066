#include "analysis/distance_field.h"

#include "analysis/samples.h"
#include "model/document.h"

enum {
    /* Neighbouring pixels differ by about 34 in a field, and by 196 or more at a plain edge. */
    STEEPEST_STEP = 96,
    OUTLINE_LEVEL = 128,
    LEAST_SIDE = 12,
    SAMPLE_COUNT = 16
};

static bool is_large(struct glyph_reader *reader, const struct glyph *glyph)
{
    (void)reader;
    return glyph_has_pixels(glyph) && min_int(glyph->width, glyph->height) >= LEAST_SIDE;
}

/* An opaque field has its distance in the colours: in their median, if it has several channels. */
static int level_of(struct rgba pixel)
{
    int median = max_int(min_int(pixel.r, pixel.g), min_int(max_int(pixel.r, pixel.g), pixel.b));
    return pixel.a == 255 ? median : pixel.a;
}

bool font_is_distance_field(struct glyph_reader *reader)
{
    const struct font *font = &reader->document->font;
    if (font->is_distance_field || !font->may_be_distance_field || !font_has_pixels(font))
        return font->is_distance_field;
    struct samples samples = {0};
    int steepest = 0;
    int lowest = 255;
    int highest = 0;
    samples_take(&samples, reader,
                 (struct sampling){is_large, 0, font->glyph_count / 64 + 1, SAMPLE_COUNT});
    for (size_t n = 0; n < samples.count; n++) {
        const struct image *picture = &samples.items[n].picture;
        for (size_t i = 1; i < image_area(picture); i++) {
            struct rgba pixel = image_nth(picture, i);
            struct rgba before = image_nth(picture, i - 1);
            int step =
                pixel.a == before.a ? level_of(pixel) - level_of(before) : pixel.a - before.a;
            steepest = i % picture->shape.width ? max_int(steepest, abs(step)) : steepest;
            lowest = min_int(lowest, level_of(pixel));
            highest = max_int(highest, level_of(pixel));
        }
    }
    samples_free(&samples);
    return steepest <= STEEPEST_STEP && lowest < OUTLINE_LEVEL && highest > OUTLINE_LEVEL;
}
