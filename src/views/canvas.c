#include "views/canvas.h"

/* Fills `size` bytes with copies of their first `unit`. */
static void repeat_start(uint8_t *bytes, size_t unit, size_t size)
{
    for (size_t done = unit; done < size; done *= 2)
        memcpy(bytes + done, bytes, min_u64(done, size - done));
}

void canvas_fill(struct image *canvas, struct rect box, struct rgba colour)
{
    box = rect_intersect(box, canvas_whole(canvas));
    if (box.width <= 0 || box.height <= 0)
        return;
    enum pixel_layout layout = canvas->shape.layout;
    size_t row_size = image_row_size(&canvas->shape);
    size_t size = (size_t)box.width * layout;
    uint8_t *start = image_at(canvas, (size_t)box.x, (size_t)box.y);
    pixel_store(start, layout, colour);
    if (size == row_size) {
        repeat_start(start, layout, size * (size_t)box.height);
    } else if (box.width == 1) {
        for (size_t y = 1; y < (size_t)box.height; y++)
            pixel_store(start + y * row_size, layout, colour);
    } else {
        repeat_start(start, layout, size);
        for (size_t y = 1; y < (size_t)box.height; y++)
            memcpy(start + y * row_size, start, size);
    }
}

static inline struct rgba mix(struct rgba top, struct rgba bottom, unsigned total)
{
    unsigned top_weight = top.a * 255U;
    unsigned bottom_weight = total - top_weight;
    return (struct rgba){
        (uint8_t)((top.r * top_weight + bottom.r * bottom_weight + total / 2) / total),
        (uint8_t)((top.g * top_weight + bottom.g * bottom_weight + total / 2) / total),
        (uint8_t)((top.b * top_weight + bottom.b * bottom_weight + total / 2) / total),
        (uint8_t)((total + 127) / 255),
    };
}

static inline struct rgba blend(struct rgba top, struct rgba bottom)
{
    if (top.a == 255 || bottom.a == 0)
        return top;
    /* The usual case has a constant divisor, which is much quicker. */
    if (bottom.a == 255)
        return mix(top, bottom, 255U * 255U);
    return mix(top, bottom, top.a * 255U + bottom.a * (255U - top.a));
}

struct rgba canvas_blend(struct rgba top, struct rgba bottom)
{
    return blend(top, bottom);
}

/* With a constant layout, this compiles to a tight loop. */
static inline void store_run(uint8_t *at, int count, enum pixel_layout layout, struct rgba colour)
{
    for (; count > 0; count--, at += layout)
        memcpy(at, &colour, layout);
}

/* Where the row's ground is all one colour, each of the bitmap's pixels is blended only once. */
static void blend_row(struct image *canvas, const struct image *bitmap, struct placement at, int y)
{
    enum pixel_layout layout = canvas->shape.layout;
    uint8_t *row = image_at(canvas, 0, (size_t)y);
    const uint8_t *first = row + (size_t)at.clip.x * layout;
    bool is_plain = memcmp(first, first + layout, (size_t)(at.clip.width - 1) * layout) == 0;
    struct rgba ground = image_get(canvas, (size_t)at.clip.x, (size_t)y);
    size_t bitmap_y = (size_t)((y - at.y) / at.scale);
    size_t column = (size_t)((at.clip.x - at.x) / at.scale);
    int right = at.clip.x + at.clip.width;
    for (int x = at.clip.x, end = at.x + (int)column * at.scale; x < right; x = end) {
        end = min_int(end + at.scale, right);
        struct rgba colour = image_get(bitmap, column++, bitmap_y);
        if (colour.a == 0)
            continue;
        if (is_plain && layout == LAYOUT_RGB)
            store_run(row + (size_t)x * LAYOUT_RGB, end - x, LAYOUT_RGB, blend(colour, ground));
        else if (is_plain)
            store_run(row + (size_t)x * LAYOUT_RGBA, end - x, LAYOUT_RGBA, blend(colour, ground));
        else
            for (size_t each = (size_t)x; each < (size_t)end; each++)
                pixel_store(row + each * layout, layout,
                            canvas_blend(colour, image_get(canvas, each, (size_t)y)));
    }
}

/* Most rows of an enlarged bitmap lie on the same ground as the row before, and are copied. */
static void draw_bitmap(struct image *canvas, const struct image *bitmap, struct placement at)
{
    struct rect covered = {at.x, at.y, (int)bitmap->shape.width * at.scale,
                           (int)bitmap->shape.height * at.scale};
    at.clip = rect_intersect(rect_intersect(at.clip, covered), canvas_whole(canvas));
    if (at.clip.width <= 0)
        return;
    size_t row_size = image_row_size(&canvas->shape);
    size_t size = (size_t)at.clip.width * canvas->shape.layout;
    int bottom = at.clip.y + at.clip.height;
    for (int y = at.clip.y; y < bottom;) {
        uint8_t *row = image_at(canvas, (size_t)at.clip.x, (size_t)y);
        size_t most = (size_t)min_int(at.scale - (y - at.y) % at.scale, bottom - y);
        size_t alike = 1;
        while (alike < most && memcmp(row, row + alike * row_size, size) == 0)
            alike++;
        blend_row(canvas, bitmap, at, y);
        for (size_t i = 1; i < alike; i++)
            memcpy(row + i * row_size, row, size);
        y += (int)alike;
    }
}

static void make_legible(struct image *bitmap, const struct ink_style *ink)
{
    bool is_indexed = bitmap->shape.layout == LAYOUT_INDEXED;
    for (size_t i = 0; is_indexed && i < bitmap->shape.colour_count; i++)
        bitmap->palette.colours[i] = ink_legible_colour(ink, bitmap->palette.colours[i]);
    for (size_t i = 0; !is_indexed && i < image_area(bitmap); i++)
        pixel_store(image_at(bitmap, i, 0), bitmap->shape.layout,
                    ink_legible_colour(ink, image_nth(bitmap, i)));
}

bool canvas_draw_glyph(struct image *canvas, struct glyph_reader *reader, const struct glyph *glyph,
                       struct placement placement, const struct ink_style *ink)
{
    if (!glyph_has_pixels(glyph))
        return true;
    struct image bitmap;
    bool ok = glyph_reader_load(reader, glyph, &bitmap);
    if (ok && ink->backing == BACKING_STRONGER)
        make_legible(&bitmap, ink);
    if (ok)
        draw_bitmap(canvas, &bitmap, placement);
    image_destroy(&bitmap);
    return ok;
}
