#include "image/image.h"

#include <stdlib.h>
#include <string.h>

#include "base/limits.h"
#include "base/numbers.h"

bool image_check_size(uint64_t width, uint64_t height, uint64_t offset, struct error *error)
{
    if (width > LIMIT_PICTURE_SIDE || height > LIMIT_PICTURE_SIDE)
        return fail_limit(error, offset,
                          "a picture of %ju x %ju has a side above the limit of %d pixels",
                          (uintmax_t)width, (uintmax_t)height, LIMIT_PICTURE_SIDE);
    if (width * height > LIMIT_PICTURE_PIXELS)
        return fail_limit(error, offset,
                          "a picture of %ju x %ju has an area above the limit of %ju pixels",
                          (uintmax_t)width, (uintmax_t)height, (uintmax_t)LIMIT_PICTURE_PIXELS);
    return true;
}

bool image_create(struct image *image, struct image_shape shape, struct error *error)
{
    *image = (struct image){.shape = shape};
    if (!image_check_size(shape.width, shape.height, NO_OFFSET, error))
        return false;
    image->pixels = calloc(max_u64(1, image_row_size(&shape) * shape.height), 1);
    return image->pixels || fail_memory(error);
}

void image_destroy(struct image *image)
{
    free(image->pixels);
    image->pixels = NULL;
}

void image_cut(struct image *to, const struct image *from, int64_t x, int64_t y, uint32_t width,
               uint32_t height)
{
    int left = clamp_int(x, 0, (int)from->shape.width);
    int right = clamp_int(x + width, 0, (int)from->shape.width);
    int top = clamp_int(y, 0, (int)from->shape.height);
    int bottom = clamp_int(y + height, 0, (int)from->shape.height);
    for (int row = top; row < bottom && left < right; row++)
        memcpy(image_at(to, (size_t)(left - x), (size_t)(row - y)),
               image_at(from, (size_t)left, (size_t)row),
               (size_t)(right - left) * from->shape.layout);
}

struct box image_bounds(const struct image *image, int left, int top)
{
    int width = (int)image->shape.width;
    struct box box = {width, 0, 0, 0};
    for (int y = 0; y < (int)image->shape.height; y++) {
        int first = 0;
        while (first < width && image_get(image, (size_t)first, (size_t)y).a == 0)
            first++;
        if (first == width)
            continue;
        int end = width;
        while (image_get(image, (size_t)end - 1, (size_t)y).a == 0)
            end--;
        box = (struct box){min_int(box.left, first), box.bottom > 0 ? box.top : y,
                           max_int(box.right, end), y + 1};
    }
    return box.bottom > 0 ? box_move(box, left, top) : (struct box){0};
}

void image_paste(struct image *to, const struct image *from, int x, int y, struct box clip)
{
    struct box box = image_box(from, x, y);
    int left = max_int(box.left, clip.left);
    int right = min_int(box.right, clip.right);
    for (int row = max_int(y, clip.top); row < min_int(box.bottom, clip.bottom) && left < right;
         row++)
        memcpy(image_at(to, (size_t)left, (size_t)row),
               image_at(from, (size_t)(left - x), (size_t)(row - y)),
               (size_t)(right - left) * from->shape.layout);
}

bool image_is_enlarged(const struct image *image, uint32_t factor)
{
    if (image->shape.width % factor != 0 || image->shape.height % factor != 0)
        return false;
    for (size_t y = 0; y < image->shape.height; y++)
        for (size_t x = 0; x < image->shape.width; x++)
            if (!colours_look_alike(image_get(image, x, y),
                                    image_get(image, x - x % factor, y - y % factor)))
                return false;
    return true;
}

struct rgba palette_ground(const struct palette *palette, unsigned colour_count)
{
    static const struct rgba choices[] = {{0, 96, 160, 255}, {160, 0, 128, 255}, {0, 128, 32, 255}};
    const int enough = 48;
    struct rgba best = choices[0];
    int farthest = -1;
    for (size_t i = 0; i < COUNT_OF(choices) && farthest < enough; i++) {
        int nearest = 255;
        for (const struct rgba *own = palette->colours; own < palette->colours + colour_count;
             own++)
            if (own->a > 0)
                nearest = min_int(nearest, colour_distance(choices[i], (struct rgba){own->r, own->g,
                                                                                     own->b, 255}));
        best = nearest > farthest ? choices[i] : best;
        farthest = max_int(farthest, nearest);
    }
    best.a = 0;
    return best;
}

void image_show_ground(struct image *image)
{
    if (image->shape.layout != LAYOUT_INDEXED)
        return;
    struct rgba ground = palette_ground(&image->palette, image->shape.colour_count);
    for (unsigned i = 0; i < image->shape.colour_count; i++)
        if (image->palette.colours[i].a == 0)
            image->palette.colours[i] = ground;
}

bool image_is_opaque(const struct image *image)
{
    for (size_t i = 0; i < image_area(image); i++)
        if (image_nth(image, i).a < 255)
            return false;
    return true;
}
