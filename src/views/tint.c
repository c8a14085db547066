#include "views/tint.h"

#include "model/ink.h"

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
    if (request->ink && shape.layout == LAYOUT_GREY_ALPHA)
        shape.layout = LAYOUT_RGBA;
    return shape;
}

/* The font's own ink becomes the user's, and the opposite tone, as of an outline, black. */
static struct rgba tint(struct rgba pixel, struct rgba ink, bool is_stored_dark)
{
    if (!colour_is_grey(pixel))
        return pixel;
    int strength = is_stored_dark ? 255 - colour_lightness(pixel) : colour_lightness(pixel);
    return (struct rgba){(uint8_t)(ink.r * strength / 255), (uint8_t)(ink.g * strength / 255),
                         (uint8_t)(ink.b * strength / 255), pixel.a};
}

bool tint_image(const struct view_request *request, struct image *image)
{
    if (!request->ink || !tint_may_apply(&request->document->font))
        return true;
    struct glyph_reader reader = view_glyph_reader(request);
    struct ink_style style;
    if (!ink_style_find(&reader, &style))
        return false;
    if (style.has_colours)
        return true;
    bool is_stored_dark =
        style.backing != BACKING_DARKER && colour_lightness(style.ink_colour) < 128;
    if (image->shape.layout == LAYOUT_INDEXED) {
        for (unsigned i = 0; i < image->shape.colour_count; i++)
            image->palette.colours[i] =
                tint(image->palette.colours[i], *request->ink, is_stored_dark);
        return true;
    }
    struct image tinted;
    if (!image_create(&tinted, tint_shape(request, image->shape), request->error))
        return false;
    for (size_t i = 0; i < image_area(image); i++)
        pixel_store(image_at(&tinted, i, 0), LAYOUT_RGBA,
                    tint(image_nth(image, i), *request->ink, is_stored_dark));
    image_destroy(image);
    *image = tinted;
    return true;
}
