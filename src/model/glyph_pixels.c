#include "model/glyph_pixels.h"

#include <stdlib.h>

#include "base/stats.h"

struct image_shape glyph_shape(const struct font *font, const struct glyph *glyph)
{
    return (struct image_shape){(uint32_t)max_int(1, glyph->width),
                                (uint32_t)max_int(1, glyph->height), font->pixels.layout,
                                font->pixels.colour_count};
}

struct image_shape sheet_shape(const struct font *font)
{
    const struct font_pixels *pixels = &font->pixels;
    return (struct image_shape){pixels->sheet_width, pixels->sheet_height, pixels->layout,
                                pixels->colour_count};
}

static void sheet_destroy(void *sheet)
{
    image_destroy(sheet);
    free(sheet);
}

static void *sheet_build(void *context, size_t *cost, struct error *error)
{
    const struct glyph_reader *reader = context;
    const struct document *document = reader->document;
    struct image *sheet = allocate(1, sizeof *sheet, error);
    if (!sheet)
        return NULL;
    stats_add(COUNTER_PIXEL_DECODES, 1);
    if (!image_create(sheet, sheet_shape(&document->font), error) ||
        !document->font.pixels.decode_sheet(document, reader->wanted, sheet, error)) {
        sheet_destroy(sheet);
        return NULL;
    }
    *cost = sizeof *sheet + image_row_size(&sheet->shape) * sheet->shape.height;
    return sheet;
}

const struct image *glyph_reader_sheet(struct glyph_reader *reader, uint32_t number)
{
    static const struct cache_kind kind = {sheet_build, sheet_destroy};
    struct cache_entry **sheet = &reader->sheets[number % PINNED_SHEETS];
    if (!*sheet || reader->numbers[number % PINNED_SHEETS] != number) {
        cache_release(*sheet);
        reader->numbers[number % PINNED_SHEETS] = reader->wanted = number;
        *sheet = cache_acquire(reader->cache, &kind, number, reader, reader->error);
    }
    return *sheet ? cache_value(*sheet) : NULL;
}

static void copy_palette(struct image *image, const struct palette *palette)
{
    memcpy(image->palette.colours, palette->colours,
           image->shape.colour_count * sizeof(struct rgba));
}

bool glyph_reader_fill(struct glyph_reader *reader, const struct glyph *glyph, struct image *image)
{
    const struct document *document = reader->document;
    const struct font_pixels *pixels = &document->font.pixels;
    if (pixels->palette)
        copy_palette(image, pixels->palette);
    if (!glyph_has_pixels(glyph))
        return true;
    if (!pixels->decode_sheet) {
        struct texture texture = font_glyph_texture(&document->font, glyph);
        stats_add(COUNTER_PIXEL_DECODES, 1);
        return texture_read(&texture, document_glyph_bytes(document), glyph->offset, image,
                            reader->error);
    }
    const struct image *sheet = glyph_reader_sheet(reader, glyph->sheet);
    if (!sheet)
        return false;
    if (!pixels->palette)
        copy_palette(image, &sheet->palette);
    int width = pixels->cell_width ? min_int(glyph->width, pixels->cell_width) : glyph->width;
    image_cut(image, sheet, glyph->x, glyph->y, (uint32_t)width, (uint32_t)glyph->height);
    return true;
}

bool glyph_reader_load(struct glyph_reader *reader, const struct glyph *glyph, struct image *image)
{
    return image_create(image, glyph_shape(&reader->document->font, glyph), reader->error) &&
           glyph_reader_fill(reader, glyph, image);
}

void glyph_reader_close(struct glyph_reader *reader)
{
    for (size_t i = 0; i < PINNED_SHEETS; i++)
        cache_release(reader->sheets[i]);
}
