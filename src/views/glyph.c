/* glyphs/0041.png and atlas/000.png: a font's pixels exactly as they are. */
#include "views/view.h"

static struct image_shape shape_glyph(struct view_request *request)
{
    const struct font *font = &request->document->font;
    return glyph_shape(font, &font->glyphs[request->index]);
}

static void paint_glyph(struct view_request *request, struct image *image)
{
    struct glyph_reader reader = view_glyph_reader(request);
    glyph_reader_fill(&reader, &request->document->font.glyphs[request->index], image);
    glyph_reader_close(&reader);
}

static struct image_shape shape_atlas(struct view_request *request)
{
    return sheet_shape(&request->document->font);
}

static void paint_atlas(struct view_request *request, struct image *image)
{
    struct glyph_reader reader = view_glyph_reader(request);
    const struct image *sheet = glyph_reader_sheet(&reader, request->index);
    if (sheet) {
        image->palette = sheet->palette;
        image_cut(image, sheet, 0, 0, sheet->shape.width, sheet->shape.height);
    }
    glyph_reader_close(&reader);
}

const struct view view_glyph = {
    .shape = shape_glyph, .paint = paint_glyph, .takes_tint = true, .is_editable = true};
const struct view view_atlas = {.shape = shape_atlas, .paint = paint_atlas, .takes_tint = true};
