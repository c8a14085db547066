#include "formats/rebuild/rebuild.h"

const char *const header_keys[HEADER_FIELD_COUNT] = {"baseline", "ascent", "height", "width"};

struct box glyph_change_bounds(const struct glyph_change *change)
{
    bool is_empty = change->width == 0 || change->height == 0;
    return is_empty ? (struct box){0} : image_bounds(&change->picture, change->left, change->top);
}

bool glyph_change_frame(const struct glyph_change *change, struct box frame, struct image *picture,
                        struct error *error)
{
    struct image_shape shape = change->picture.shape;
    shape.width = (uint32_t)max_int(1, frame.right - frame.left);
    shape.height = (uint32_t)max_int(1, frame.bottom - frame.top);
    if (!image_create(picture, shape, error))
        return false;
    picture->palette = change->picture.palette;
    int left = max_int(frame.left, change->left);
    int right = min_int(frame.right, change->left + change->width);
    int bottom = min_int(frame.bottom, change->top + change->height);
    for (int y = max_int(frame.top, change->top); y < bottom && left < right; y++)
        memcpy(image_at(picture, (size_t)(left - frame.left), (size_t)(y - frame.top)),
               image_at(&change->picture, (size_t)(left - change->left), (size_t)(y - change->top)),
               (size_t)(right - left) * shape.layout);
    return true;
}
