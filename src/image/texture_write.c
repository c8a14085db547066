/* Writes a picture into a stored texture, element by element. */
#include <stdlib.h>
#include <string.h>

#include "base/numbers.h"
#include "image/texture.h"

struct writing {
    const struct texture *texture;
    uint8_t *data;
    const struct image *picture;
    int x;
    int y;
    struct texture_loss *loss;
};

/* What the picture has for a pixel of the stored texture, if it covers it. */
static bool find_wanted(const struct writing *writing, int column, int row, struct rgba *pixel)
{
    const struct texture *texture = writing->texture;
    const struct image *picture = writing->picture;
    int x = column - writing->x;
    int y = (texture->is_bottom_up ? (int)texture->height - 1 - row : row) - writing->y;
    if (x < 0 || y < 0 || x >= (int)picture->shape.width || y >= (int)picture->shape.height)
        return false;
    if (texture->format->layout == LAYOUT_INDEXED)
        *pixel = (struct rgba){.r = *image_at(picture, (size_t)x, (size_t)y), .a = 255};
    else
        *pixel = image_get(picture, (size_t)x, (size_t)y);
    return true;
}

static void write_pixel(const struct writing *writing, size_t place, int column, int row)
{
    const struct texel_format *format = writing->texture->format;
    struct rgba wanted;
    struct rgba stored;
    format->decode(writing->data, place, &stored);
    if (!find_wanted(writing, column, row, &wanted) || memcmp(&wanted, &stored, sizeof wanted) == 0)
        return;
    format->encode(writing->data, place, wanted);
    format->decode(writing->data, place, &stored);
    writing->loss->inside = max_int(writing->loss->inside, colour_distance(wanted, stored));
}

static void write_block(const struct writing *writing, size_t place, int column, int row)
{
    const struct texel_format *format = writing->texture->format;
    struct rgba stored[BLOCK_PIXELS];
    struct rgba wanted[BLOCK_PIXELS];
    format->decode(writing->data, place, stored);
    unsigned kept = 0;
    bool differs = false;
    for (int p = 0; p < BLOCK_PIXELS; p++) {
        wanted[p] = stored[p];
        if (!find_wanted(writing, column * BLOCK_SIDE + p % BLOCK_SIDE,
                         row * BLOCK_SIDE + p / BLOCK_SIDE, &wanted[p]))
            kept |= 1U << p;
        differs |= colour_distance(wanted[p], stored[p]) > 0;
    }
    if (!differs)
        return;
    format->encode_block(writing->data, place, wanted, kept);
    format->decode(writing->data, place, stored);
    for (int p = 0; p < BLOCK_PIXELS; p++) {
        int *loss = kept >> p & 1 ? &writing->loss->outside : &writing->loss->inside;
        *loss = max_int(*loss, colour_distance(wanted[p], stored[p]));
    }
}

bool texture_write(const struct texture *texture, uint8_t *data, const struct image *picture, int x,
                   int y, struct texture_loss *loss, struct error *error)
{
    if (!texture_can_write(texture))
        return fail_unsupported(error, NO_OFFSET, "%s pixels cannot be written",
                                texture->format->name);
    int side = texture->format->is_block ? BLOCK_SIDE : 1;
    int width = (int)texture->width;
    int height = (int)texture->height;
    int64_t first_row = texture->is_bottom_up ? (int64_t)height - y - picture->shape.height : y;
    int left = clamp_int(x, 0, width);
    int right = clamp_int((int64_t)x + picture->shape.width, 0, width);
    int top = clamp_int(first_row, 0, height);
    int bottom = clamp_int(first_row + picture->shape.height, 0, height);
    if (left == right || top == bottom)
        return true;

    size_t columns = divide_up(texture->width, (uint64_t)side);
    size_t *places = calloc(columns, sizeof *places);
    if (!places)
        return fail_memory(error);
    struct writing writing = {
        .texture = texture, .data = data, .picture = picture, .x = x, .y = y, .loss = loss};
    for (int row = top / side; row * side < bottom; row++) {
        tiling_map_part(&texture->tiling, columns, (size_t)row, (size_t)(left / side),
                        divide_up((uint64_t)right, (uint64_t)side), places);
        for (int column = left / side; column * side < right; column++) {
            if (texture->format->is_block)
                write_block(&writing, places[column], column, row);
            else
                write_pixel(&writing, places[column], column, row);
        }
    }
    free(places);
    return true;
}
