#include "views/tint.h"

#include "analysis/ink.h"

enum {
    LEAST_PALE = 160 /* the lightness from which a colour is hard to see on white */
};

bool tint_may_apply(const struct font *font)
{
    const struct font_pixels *pixels = &font->pixels;
    for (unsigned i = 0; pixels->palette && i < pixels->colour_count; i++)
        if (pixels->palette->colours[i].a > 0 && !colour_is_grey(pixels->palette->colours[i]))
            return false;
    return font_has_pixels(font);
}

struct image_shape tint_shape(const struct view_request *request, struct image_shape shape)
{
    if (request->tint && shape.layout == LAYOUT_GREY_ALPHA)
        shape.layout = LAYOUT_RGBA;
    return shape;
}

struct rgba tint_colour(struct tint tint, struct rgba pixel)
{
    if (tint.colour.a == 0 || !colour_is_grey(pixel))
        return pixel;
    int strength = tint.is_inverted ? 255 - colour_lightness(pixel) : colour_lightness(pixel);
    return (struct rgba){(uint8_t)(tint.colour.r * strength / 255),
                         (uint8_t)(tint.colour.g * strength / 255),
                         (uint8_t)(tint.colour.b * strength / 255), pixel.a};
}

static bool shows_on_light_ground(const struct ink_style *style)
{
    return colour_lightness(style->ink_colour) < LEAST_PALE ||
           (style->has_outline && colour_lightness(style->backing_colour) < LEAST_PALE);
}

bool tint_choose(const struct view_request *request, struct tint *tint)
{
    struct glyph_reader reader = view_glyph_reader(request);
    struct ink_style style;
    *tint = (struct tint){0};
    if (!request->tint || !tint_may_apply(&request->document->font))
        return true;
    if (!ink_style_find(&reader, &style))
        return false;
    if (!style.has_colours && !(request->tints_only_pale && shows_on_light_ground(&style)))
        *tint = (struct tint){*request->tint, style.backing != BACKING_DARKER &&
                                                  colour_lightness(style.ink_colour) < 128};
    return true;
}

bool tint_copy(struct tint tint, const struct image *image, struct image *copy, struct error *error)
{
    struct image_shape shape = image->shape;
    bool is_indexed = shape.layout == LAYOUT_INDEXED;
    shape.layout = is_indexed ? LAYOUT_INDEXED : LAYOUT_RGBA;
    if (!image_create(copy, shape, error))
        return false;
    for (unsigned i = 0; is_indexed && i < shape.colour_count; i++)
        copy->palette.colours[i] = tint_colour(tint, image->palette.colours[i]);
    if (is_indexed)
        memcpy(copy->pixels, image->pixels, image_area(image));
    for (size_t i = 0; !is_indexed && i < image_area(image); i++)
        pixel_store(image_at(copy, i, 0), LAYOUT_RGBA, tint_colour(tint, image_nth(image, i)));
    return true;
}

bool tint_image(const struct view_request *request, struct image *image)
{
    if (!request->tint || !tint_may_apply(&request->document->font))
        return true;
    /* Even a font that is spared takes the new layout, as its files' sizes were promised. */
    struct tint tint;
    struct image result;
    if (!tint_choose(request, &tint) || !tint_copy(tint, image, &result, request->error))
        return false;
    image_destroy(image);
    *image = result;
    return true;
}
