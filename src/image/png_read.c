#include "image/png_read.h"

#include <png.h>

#include "base/numbers.h"

enum {
    SIGNATURE_SIZE = 8
};

struct input {
    const struct buffer *bytes;
    size_t at;
    struct error *error;
};

static void give_bytes(png_structp png, png_bytep out, size_t size)
{
    struct input *input = png_get_io_ptr(png);
    if (size > input->bytes->size - input->at)
        png_error(png, "it is cut short");
    memcpy(out, input->bytes->bytes + input->at, size);
    input->at += size;
}

static void leave(png_structp png, png_const_charp message)
{
    const struct input *input = png_get_error_ptr(png);
    fail_input(input->error, "the PNG is damaged (%s); save it again", message);
    png_longjmp(png, 1);
}

static void ignore(png_structp png, png_const_charp message)
{
    (void)png;
    (void)message;
}

static void take_palette(png_structp png, png_infop info, struct image *image)
{
    png_colorp colours = NULL;
    png_bytep alphas = NULL;
    int colour_count = 0;
    int alpha_count = 0;
    png_get_PLTE(png, info, &colours, &colour_count);
    png_get_tRNS(png, info, &alphas, &alpha_count, NULL);
    for (int i = 0; i < colour_count; i++)
        image->palette.colours[i] = (struct rgba){colours[i].red, colours[i].green, colours[i].blue,
                                                  i < alpha_count ? alphas[i] : 255};
    image->shape.colour_count = (unsigned)colour_count;
    for (size_t i = 0; i < (size_t)image->shape.width * image->shape.height; i++)
        if (image->pixels[i] >= colour_count)
            png_error(png, "a pixel's index lies beyond the palette");
}

static bool read_pixels(png_structp png, png_infop info, struct saved_picture *picture,
                        struct error *error)
{
    int type = png_get_color_type(png, info);
    bool is_indexed = type == PNG_COLOR_TYPE_PALETTE;
    picture->can_be_clear = type & PNG_COLOR_MASK_ALPHA || png_get_valid(png, info, PNG_INFO_tRNS);
    if (is_indexed) {
        png_set_packing(png);
    } else {
        png_set_expand(png);
        png_set_scale_16(png);
        png_set_gray_to_rgb(png);
        png_set_add_alpha(png, 0xFFFF, PNG_FILLER_AFTER);
    }
    int passes = png_set_interlace_handling(png);
    png_read_update_info(png, info);
    struct image_shape shape = {.width = png_get_image_width(png, info),
                                .height = png_get_image_height(png, info),
                                .layout = is_indexed ? LAYOUT_INDEXED : LAYOUT_RGBA};
    if (!image_create(&picture->image, shape, error))
        return false;
    for (int pass = 0; pass < passes; pass++)
        for (size_t y = 0; y < shape.height; y++)
            png_read_row(png, image_at(&picture->image, 0, y), NULL);
    if (is_indexed)
        take_palette(png, info, &picture->image);
    png_read_end(png, NULL);
    return true;
}

static bool read_chunks(png_structp png, png_infop info, uint32_t longest_side,
                        struct saved_picture *picture, struct error *error)
{
    if (setjmp(png_jmpbuf(png)))
        return false;
    /* Texts and profiles may be compressed to any size, and are of no use here. */
    png_set_keep_unknown_chunks(png, PNG_HANDLE_CHUNK_NEVER, NULL, -1);
    /* By default, a damaged tRNS would quietly make the picture opaque. */
    png_set_crc_action(png, PNG_CRC_ERROR_QUIT, PNG_CRC_ERROR_QUIT);
    png_set_user_limits(png, PNG_UINT_31_MAX, PNG_UINT_31_MAX);
    png_read_info(png, info);
    uint32_t width = png_get_image_width(png, info);
    uint32_t height = png_get_image_height(png, info);
    if (width > longest_side || height > longest_side)
        return fail_input(error,
                          "it is %u x %u, above the limit of %u pixels a side; make it smaller",
                          width, height, longest_side);
    return read_pixels(png, info, picture, error);
}

bool png_read(const struct buffer *bytes, uint32_t longest_side, struct saved_picture *picture,
              struct error *error)
{
    *picture = (struct saved_picture){0};
    if (bytes->size == 0)
        return fail_input(error, "it is empty; save it again");
    if (png_sig_cmp(bytes->bytes, 0, min_u64(bytes->size, SIGNATURE_SIZE)) != 0)
        return fail_input(error, "it is not a PNG; export it as one");
    struct input input = {.bytes = bytes, .error = error};
    png_structp png = png_create_read_struct(PNG_LIBPNG_VER_STRING, &input, leave, ignore);
    png_infop info = png_create_info_struct(png);
    png_set_read_fn(png, &input, give_bytes);
    bool ok = info ? read_chunks(png, info, longest_side, picture, error) : fail_memory(error);
    png_destroy_read_struct(&png, &info, NULL);
    return ok;
}

static bool have_one_size(const struct image *a, const struct image *b)
{
    return a->shape.width == b->shape.width && a->shape.height == b->shape.height;
}

bool pictures_look_alike(const struct image *a, const struct image *b)
{
    if (!have_one_size(a, b))
        return false;
    for (size_t y = 0; y < a->shape.height; y++)
        for (size_t x = 0; x < a->shape.width; x++)
            if (!colours_look_alike(image_get(a, x, y), image_get(b, x, y)))
                return false;
    return true;
}

bool pictures_share_indices(const struct image *a, const struct image *b)
{
    return a->shape.layout == LAYOUT_INDEXED && b->shape.layout == LAYOUT_INDEXED &&
           a->shape.colour_count == b->shape.colour_count && have_one_size(a, b) &&
           memcmp(a->pixels, b->pixels, (size_t)a->shape.width * a->shape.height) == 0;
}

bool palettes_look_alike(const struct image *a, const struct image *b)
{
    bool is_same = a->shape.layout == LAYOUT_INDEXED && b->shape.layout == LAYOUT_INDEXED &&
                   a->shape.colour_count == b->shape.colour_count;
    for (unsigned i = 0; is_same && i < a->shape.colour_count; i++)
        is_same = colours_look_alike(a->palette.colours[i], b->palette.colours[i]);
    return is_same;
}
