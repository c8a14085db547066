#include "views/thumbnail.h"

#include "views/canvas.h"
#include "views/parts.h"
#include "views/theme.h"

/* A sheet may be a long strip. It is cut into lengths, which are laid side by side. */
static struct image_shape fold_shape(struct image_shape strip)
{
    bool is_tall = strip.height > strip.width;
    uint64_t length = is_tall ? strip.height : strip.width;
    uint64_t breadth = max_u64(1, is_tall ? strip.width : strip.height);
    uint64_t folds = 1;
    while (4 * folds * folds * breadth <= length)
        folds *= 2;
    strip.width = (uint32_t)(is_tall ? strip.width * folds : divide_up(strip.width, folds));
    strip.height = (uint32_t)(is_tall ? divide_up(strip.height, folds) : strip.height * folds);
    return strip;
}

static struct rgba folded_pixel(const struct image *strip, const struct image_shape *folded,
                                uint32_t x, uint32_t y)
{
    const struct image_shape *shape = &strip->shape;
    if (x >= shape->width) {
        y += x / shape->width * folded->height;
        x %= shape->width;
    } else if (y >= shape->height) {
        x += y / shape->height * folded->width;
        y %= shape->height;
    }
    return x < shape->width && y < shape->height ? image_get(strip, x, y) : (struct rgba){0};
}

/* A large picture shrinks to the side, and a small one grows by a whole factor. */
static struct image_shape fit(struct image_shape picture, const struct view_request *request)
{
    uint64_t width = fold_shape(picture).width;
    uint64_t height = fold_shape(picture).height;
    uint64_t side = (uint64_t)thumbnail_side(request);
    uint64_t longest = max_u64(1, max_u64(width, height));
    uint64_t fitted = longest > side ? side : side - side % longest;
    return canvas_shape((int64_t)(width * fitted / longest), (int64_t)(height * fitted / longest),
                        LAYOUT_RGB);
}

static struct rgba average_over(const struct image *picture, const struct image_shape *folded,
                                struct rect box, struct rgba ground)
{
    uint64_t sums[3] = {0};
    for (int y = box.y; y < box.y + box.height; y++) {
        for (int x = box.x; x < box.x + box.width; x++) {
            struct rgba colour =
                canvas_blend(folded_pixel(picture, folded, (uint32_t)x, (uint32_t)y), ground);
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
    struct image_shape from = fold_shape(picture->shape);
    const struct image_shape *to = &thumbnail->shape;
    for (size_t y = 0; y < to->height; y++) {
        for (size_t x = 0; x < to->width; x++) {
            struct rect box = {(int)(x * from.width / to->width),
                               (int)(y * from.height / to->height)};
            box.width = max_int(1, (int)((x + 1) * from.width / to->width) - box.x);
            box.height = max_int(1, (int)((y + 1) * from.height / to->height) - box.y);
            pixel_store(image_at(thumbnail, x, y), LAYOUT_RGB,
                        average_over(picture, &from, box, ground));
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

/* A glyph's preview serves for every size. */
static void compose_glyph(struct view_request *request, struct scene *scene)
{
    struct view_request preview = *request;
    preview.index /= THUMBNAIL_SIZES;
    view_preview.compose(&preview, scene);
}

static struct image_shape shape_atlas(struct view_request *request)
{
    return fit(sheet_shape(&request->document->font), request);
}

static void paint_atlas(struct view_request *request, struct image *thumbnail)
{
    paint_from(&view_atlas, request->index / THUMBNAIL_SIZES, request, thumbnail);
}

static struct image_shape shape_page(struct view_request *request)
{
    const struct font *font = &request->document->font;
    return fit(canvas_shape(font->page_width, font->page_height, LAYOUT_RGBA), request);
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

const struct view view_glyph_thumbnail = {.compose = compose_glyph};
const struct view view_atlas_thumbnail = {.shape = shape_atlas, .paint = paint_atlas};
const struct view view_page_thumbnail = {.shape = shape_page, .paint = paint_page};
const struct view view_specimen_thumbnail = {.shape = shape_specimen, .paint = paint_specimen};
