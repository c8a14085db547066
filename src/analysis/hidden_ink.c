#include "analysis/hidden_ink.h"

#include "base/limits.h"
#include "model/glyph_pixels.h"

#define LIMIT_SEARCHED_PIXELS (16 * MIB)

static int measure(const struct image *sheet, const struct glyph *glyph, int cell_width)
{
    int width = glyph->width;
    for (int y = glyph->y; y < min_int(glyph->y + glyph->height, (int)sheet->shape.height); y++) {
        const uint8_t *row = image_at(sheet, (size_t)glyph->x, (size_t)y);
        for (int x = width; x < cell_width; x++)
            width = row[x] != 0 ? x + 1 : width;
    }
    return width - glyph->width;
}

void find_hidden_ink(struct document *document)
{
    struct font *font = &document->font;
    struct image_shape shape = sheet_shape(font);
    uint64_t cell_area =
        font->glyph_count ? (uint64_t)font->pixels.cell_width * (uint64_t)font->glyphs->height : 0;
    if (!font->pixels.may_hide_ink)
        return;
    font->is_hidden_ink_unknown = max_u64((uint64_t)shape.width * shape.height,
                                          cell_area * font->glyph_count) > LIMIT_SEARCHED_PIXELS;
    if (font->is_hidden_ink_unknown)
        return;
    struct image sheet = {0};
    struct error cause = {0};
    bool ok = image_create(&sheet, shape, &cause) &&
              font->pixels.decode_sheet(document, 0, &sheet, &cause);
    for (struct glyph *glyph = font->glyphs; ok && glyph < font->glyphs + font->glyph_count;
         glyph++) {
        if (!glyph->is_blank && !glyph->is_damaged)
            glyph->hidden_ink = measure(&sheet, glyph, font->pixels.cell_width);
        font->hidden_ink_count += glyph->hidden_ink > 0;
    }
    if (cause.kind == ERROR_SYSTEM)
        fail_with(&document->error, &cause);
    image_destroy(&sheet);
}
