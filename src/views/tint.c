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

/* The font's ink takes the tint, and the opposite tone, as of an outline, black. */
static struct rgba tinted(struct rgba pixel, struct rgba tint, bool is_stored_dark)
{
    if (!colour_is_grey(pixel))
        return pixel;
    int strength = is_stored_dark ? 255 - colour_lightness(pixel) : colour_lightness(pixel);
    return (struct rgba){(uint8_t)(tint.r * strength / 255), (uint8_t)(tint.g * strength / 255),
                         (uint8_t)(tint.b * strength / 255), pixel.a};
}

static bool shows_on_light_ground(const struct ink_style *style)
{
    return colour_lightness(style->ink_colour) < LEAST_PALE ||
           (style->has_outline && colour_lightness(style->backing_colour) < LEAST_PALE);
}

bool tint_image(const struct view_request *request, struct image *image)
{
    if (!request->tint || !tint_may_apply(&request->document->font))
        return true;
    struct glyph_reader reader = view_glyph_reader(request);
    struct ink_style style;
    if (!ink_style_find(&reader, &style))
        return false;
    bool is_stored_dark =
        style.backing != BACKING_DARKER && colour_lightness(style.ink_colour) < 128;
    bool is_spared =
        style.has_colours || (request->tints_only_pale && shows_on_light_ground(&style));
    if (image->shape.layout == LAYOUT_INDEXED) {
        for (unsigned i = 0; !is_spared && i < image->shape.colour_count; i++)
            image->palette.colours[i] =
                tinted(image->palette.colours[i], *request->tint, is_stored_dark);
        return true;
    }
    /* Even a font that is spared takes the new layout, as its files' sizes were promised. */
    struct image result;
    if (!image_create(&result, tint_shape(request, image->shape), request->error))
        return false;
    for (size_t i = 0; i < image_area(image); i++) {
        struct rgba pixel = image_nth(image, i);
        pixel_store(image_at(&result, i, 0), LAYOUT_RGBA,
                    is_spared ? pixel : tinted(pixel, *request->tint, is_stored_dark));
    }
    image_destroy(image);
    *image = result;
    return true;
}
