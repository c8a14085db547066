#include "views/thumbnail.h"

#include "views/canvas.h"
#include "views/theme.h"

/* A large picture shrinks to the side, and a small one grows by a whole factor. */
static struct image_shape fit(uint64_t width, uint64_t height, const struct view_request *request)
{
    uint64_t side = (uint64_t)thumbnail_side(request);
    uint64_t longest = max_u64(1, max_u64(width, height));
    uint64_t fitted = longest > side ? side : side - side % longest;
    return canvas_shape((int64_t)(width * fitted / longest), (int64_t)(height * fitted / longest),
                        LAYOUT_RGB);
}

static struct rgba average_over(const struct image *picture, struct box box, struct rgba ground)
{
    uint64_t sums[3] = {0};
    for (int y = box.y; y < box.y + box.height; y++) {
        for (int x = box.x; x < box.x + box.width; x++) {
            struct rgba colour = canvas_blend(image_get(picture, (size_t)x, (size_t)y), ground);
            sums[0] += colour.r;
            sums[1] += colour.g;
            sums[2] += colour.b;
        }
    }
    uint64_t count = max_u64(1, (uint64_t)box.width * (uint64_t)box.height);
    return (struct rgba){(uint8_t)(sums[0] / count), (uint8_t)(sums[1] / count),
                         (uint8_t)(sums[2] / count), 255};
}

static void resample(const struct image *picture, struct rgba ground, struct image *thumbnail)
{
    const struct image_shape *from = &picture->shape;
    const struct image_shape *to = &thumbnail->shape;
    for (size_t y = 0; y < to->height; y++) {
        for (size_t x = 0; x < to->width; x++) {
            struct box box = {(int)(x * from->width / to->width),
                              (int)(y * from->height / to->height)};
            box.width = max_int(1, (int)((x + 1) * from->width / to->width) - box.x);
            box.height = max_int(1, (int)((y + 1) * from->height / to->height) - box.y);
            pixel_store(image_at(thumbnail, x, y), LAYOUT_RGB, average_over(picture, box, ground));
        }
    }
}

static void paint_from(const struct view *view, uint32_t index, const struct view_request *request,
                       struct image *thumbnail)
{
    struct view_request whole = *request;
    whole.index = index;
    struct glyph_reader reader = view_glyph_reader(request);
    struct image picture;
    struct theme theme;
    if (view_paint(view, &whole, &picture) && theme_choose(&reader, TONE_GROUND, &theme) &&
        picture.shape.width > 0 && picture.shape.height > 0)
        resample(&picture, theme.tones[TONE_GROUND], thumbnail);
    image_destroy(&picture);
}

static struct image_shape shape_atlas(struct view_request *request)
{
    struct image_shape sheet = sheet_shape(&request->document->font);
    return fit(sheet.width, sheet.height, request);
}

static void paint_atlas(struct view_request *request, struct image *thumbnail)
{
    paint_from(&view_atlas, request->index / THUMBNAIL_SIZES, request, thumbnail);
}

static struct image_shape shape_page(struct view_request *request)
{
    const struct font *font = &request->document->font;
    return fit(font->page_width, font->page_height, request);
}

static void paint_page(struct view_request *request, struct image *thumbnail)
{
    paint_from(&view_bmfont_page, request->index / THUMBNAIL_SIZES, request, thumbnail);
}

static struct image_shape shape_specimen(struct view_request *request)
{
    return canvas_shape(thumbnail_side(request), thumbnail_side(request), LAYOUT_RGB);
}

static void paint_specimen(struct view_request *request, struct image *thumbnail)
{
    paint_from(&view_specimen_card, request->index, request, thumbnail);
}

const struct view view_atlas_thumbnail = {.shape = shape_atlas, .paint = paint_atlas};
const struct view view_page_thumbnail = {.shape = shape_page, .paint = paint_page};
const struct view view_specimen_thumbnail = {.shape = shape_specimen, .paint = paint_specimen};
