#include "views/canvas.h"

static struct box intersect(struct box a, struct box b)
{
    int x = max_int(a.x, b.x);
    int y = max_int(a.y, b.y);
    return (struct box){x, y, min_int(a.x + a.width, b.x + b.width) - x,
                        min_int(a.y + a.height, b.y + b.height) - y};
}

void canvas_fill(struct image *canvas, struct box box, struct rgba colour)
{
    box = intersect(box, canvas_whole(canvas));
    if (box.width <= 0 || box.height <= 0)
        return;
    enum pixel_layout layout = canvas->shape.layout;
    uint8_t *first_row = image_at(canvas, (size_t)box.x, (size_t)box.y);
    for (size_t x = 0; x < (size_t)box.width; x++)
        pixel_store(first_row + x * layout, layout, colour);
    for (size_t y = 1; y < (size_t)box.height; y++)
        memcpy(first_row + y * image_row_size(&canvas->shape), first_row,
               (size_t)box.width * layout);
}

static struct rgba lay_over(struct rgba top, struct rgba bottom)
{
    if (top.a == 255 || bottom.a == 0)
        return top;
    unsigned top_weight = top.a * 255U;
    unsigned bottom_weight = bottom.a * (255U - top.a);
    unsigned total = top_weight + bottom_weight;
    return (struct rgba){
        (uint8_t)((top.r * top_weight + bottom.r * bottom_weight + total / 2) / total),
        (uint8_t)((top.g * top_weight + bottom.g * bottom_weight + total / 2) / total),
        (uint8_t)((top.b * top_weight + bottom.b * bottom_weight + total / 2) / total),
        (uint8_t)((total + 127) / 255),
    };
}

static void blend(struct image *canvas, struct box box, struct rgba colour)
{
    for (int y = box.y; y < box.y + box.height; y++)
        for (int x = box.x; x < box.x + box.width; x++)
            pixel_store(image_at(canvas, (size_t)x, (size_t)y), canvas->shape.layout,
                        lay_over(colour, image_get(canvas, (size_t)x, (size_t)y)));
}

bool canvas_draw_glyph(struct image *canvas, struct glyph_reader *reader, const struct glyph *glyph,
                       struct placement placement)
{
    if (!glyph_has_pixels(glyph))
        return true;
    struct image bitmap;
    bool ok = glyph_reader_load(reader, glyph, &bitmap);
    struct box clip = intersect(placement.clip, canvas_whole(canvas));
    int scale = placement.scale;
    for (int y = 0; ok && y < glyph->height; y++) {
        for (int x = 0; x < glyph->width; x++) {
            struct rgba colour = image_get(&bitmap, (size_t)x, (size_t)y);
            if (colour.a > 0)
                blend(canvas,
                      intersect(clip, (struct box){placement.x + x * scale, placement.y + y * scale,
                                                   scale, scale}),
                      colour);
        }
    }
    image_destroy(&bitmap);
    return ok;
}
