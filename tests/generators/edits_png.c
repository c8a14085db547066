/* Saves pictures as editors do, through libpng's own encoder. */
#include <png.h>
#include <stdlib.h>

#include "generators/edits.h"

static void take_bytes(png_structp png, png_bytep bytes, size_t size)
{
    put_bytes(png_get_io_ptr(png), bytes, size);
}

static void set_palette(png_structp png, png_infop info, struct png_style style)
{
    png_color colours[PALETTE_SIZE];
    png_byte alphas[PALETTE_SIZE];
    for (int i = 0; i < style.palette_size; i++) {
        colours[i] = (png_color){style.palette[i].r, style.palette[i].g, style.palette[i].b};
        alphas[i] = style.palette[i].a;
    }
    png_set_PLTE(png, info, colours, style.palette_size);
    if (!style.drops_transparency)
        png_set_tRNS(png, info, alphas, style.palette_size, NULL);
}

struct blob *write_png(int width, int height, const uint16_t *samples, struct png_style style)
{
    struct blob *out = blob_new(BIG);
    png_structp png = png_create_write_struct(PNG_LIBPNG_VER_STRING, NULL, NULL, NULL);
    png_infop info = png_create_info_struct(png);
    if (!info)
        abort();
    png_set_write_fn(png, out, take_bytes, NULL);
    png_set_IHDR(png, info, (uint32_t)width, (uint32_t)height, style.depth, style.colour_type,
                 style.is_interlaced ? PNG_INTERLACE_ADAM7 : PNG_INTERLACE_NONE,
                 PNG_COMPRESSION_TYPE_DEFAULT, PNG_FILTER_TYPE_DEFAULT);
    if (style.colour_type == PNG_COLOR_TYPE_PALETTE)
        set_palette(png, info, style);
    png_write_info(png, info);
    png_set_packing(png);
    size_t row_samples = (size_t)width * png_get_channels(png, info);
    unsigned sample_size = style.depth == 16 ? 2 : 1;
    struct blob *bytes = blob_new(BIG);
    for (size_t i = 0; i < row_samples * (size_t)height; i++)
        put_number(bytes, sample_size, samples[i]);
    for (int passes = png_set_interlace_handling(png); passes > 0; passes--)
        for (size_t y = 0; y < (size_t)height; y++)
            png_write_row(png, bytes->bytes + y * row_samples * sample_size);
    png_write_end(png, NULL);
    png_destroy_write_struct(&png, &info);
    return out;
}

struct blob *png_of(const struct image *image)
{
    static const int types[] = {[LAYOUT_INDEXED] = PNG_COLOR_TYPE_PALETTE,
                                [LAYOUT_GREY_ALPHA] = PNG_COLOR_TYPE_GRAY_ALPHA,
                                [LAYOUT_RGB] = PNG_COLOR_TYPE_RGB,
                                [LAYOUT_RGBA] = PNG_COLOR_TYPE_RGB_ALPHA};
    size_t count = image_row_size(&image->shape) * image->shape.height;
    uint16_t *samples = scratch(count, sizeof *samples);
    for (size_t i = 0; i < count; i++)
        samples[i] = image->pixels[i];
    return write_png((int)image->shape.width, (int)image->shape.height, samples,
                     (struct png_style){.colour_type = types[image->shape.layout],
                                        .depth = 8,
                                        .palette = image->palette.colours,
                                        .palette_size = (int)image->shape.colour_count});
}
