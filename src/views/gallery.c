/* NAME.png, NAME.txt and NAME.gpl of an image file. */
#include "base/stats.h"
#include "views/view.h"

static const struct picture *picture_of(const struct view_request *request)
{
    return &request->document->gallery.pictures[request->index];
}

static struct image_shape shape_picture(struct view_request *request)
{
    return picture_of(request)->shape;
}

static void paint_picture(struct view_request *request, struct image *image)
{
    stats_add(COUNTER_PIXEL_DECODES, 1);
    request->document->gallery.decode(request->document, picture_of(request)->layout, image,
                                      request->error);
}

static void write_picture_text(struct view_request *request, struct buffer *out)
{
    const struct picture *picture = picture_of(request);
    if (picture->shape.width > 0) {
        field_number(out, "width", picture->shape.width);
        field_number(out, "height", picture->shape.height);
    }
    buffer_append_string(out, picture->details);
}

/* A GIMP palette has no alpha, so a colour's name tells it. */
static void write_palette(struct view_request *request, struct buffer *out)
{
    const struct colour_list *palette = &request->document->gallery.palettes[request->index];
    buffer_printf(out, "GIMP Palette\nName: %.*s\nColumns: 16\n#\n",
                  (int)(strlen(palette->name) - strlen(".gpl")), palette->name);
    for (uint32_t i = 0; i < palette->count; i++) {
        struct rgba colour = palette->colours[i];
        buffer_printf(out, "%3d %3d %3d\tIndex %u", colour.r, colour.g, colour.b, i);
        if (colour.a != 255)
            buffer_printf(out, " (alpha %d)", colour.a);
        buffer_append_char(out, '\n');
    }
}

const struct view view_picture = {.shape = shape_picture, .paint = paint_picture};
const struct view view_picture_text = {.write = write_picture_text};
const struct view view_palette = {.write = write_palette};
