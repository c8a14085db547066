#include "views/png.h"

#include <libdeflate.h>
#include <png.h>
#include <stdlib.h>

#include "base/numbers.h"

enum {
    SIGNATURE = 8,
    CHUNK_FRAME = 12,
    IHDR_SIZE = 13,
    ZLIB_FRAME = 6,
    BLOCK_FRAME = 5,
    LARGEST_BLOCK = 65535,
    SMALL_PICTURE = 4096, /* fits one disk block anyway, so speed matters more than size */
};

struct png_compressor {
    struct libdeflate_compressor *fast;
    struct libdeflate_compressor *thorough;
};

struct png_compressor *png_compressor_create(void)
{
    struct png_compressor *compressor = malloc(sizeof *compressor);
    if (!compressor)
        return NULL;
    *compressor =
        (struct png_compressor){libdeflate_alloc_compressor(1), libdeflate_alloc_compressor(5)};
    if (compressor->fast && compressor->thorough)
        return compressor;
    png_compressor_destroy(compressor);
    return NULL;
}

void png_compressor_destroy(struct png_compressor *compressor)
{
    if (!compressor)
        return;
    libdeflate_free_compressor(compressor->fast);
    libdeflate_free_compressor(compressor->thorough);
    free(compressor);
}

/* Each row starts with its filter type. */
static uint64_t scanlines_size(const struct image_shape *shape)
{
    return (1 + (uint64_t)image_row_size(shape)) * shape->height;
}

static uint64_t stored_stream_size(uint64_t size)
{
    return ZLIB_FRAME + size + BLOCK_FRAME * divide_up(size, LARGEST_BLOCK);
}

uint64_t png_stored_size(const struct image_shape *shape)
{
    uint64_t palette =
        shape->layout == LAYOUT_INDEXED ? 2 * CHUNK_FRAME + 4 * shape->colour_count : 0;
    return SIGNATURE + 3 * CHUNK_FRAME + IHDR_SIZE + palette +
           stored_stream_size(scanlines_size(shape));
}

static void fill_scanlines(uint8_t *scanlines, const struct image *image)
{
    size_t row_size = image_row_size(&image->shape);
    for (size_t y = 0; y < image->shape.height; y++, scanlines += 1 + row_size) {
        scanlines[0] = PNG_FILTER_VALUE_NONE;
        memcpy(scanlines + 1, image_at(image, 0, y), row_size);
    }
}

static void write_stored(png_structp png, const uint8_t *scanlines, size_t size)
{
    png_write_chunk_start(png, (png_const_bytep) "IDAT", (png_uint_32)stored_stream_size(size));
    png_write_chunk_data(png, (png_const_bytep) "\x78\x01", 2);
    for (size_t done = 0; done < size; done += LARGEST_BLOCK) {
        size_t block = min_u64(LARGEST_BLOCK, size - done);
        uint8_t frame[BLOCK_FRAME] = {done + block == size, (uint8_t)block, (uint8_t)(block >> 8),
                                      (uint8_t)~block, (uint8_t)(~block >> 8)};
        png_write_chunk_data(png, frame, sizeof frame);
        png_write_chunk_data(png, scanlines + done, block);
    }
    uint8_t checksum[4];
    png_save_uint_32(checksum, libdeflate_adler32(1, scanlines, size));
    png_write_chunk_data(png, checksum, sizeof checksum);
    png_write_chunk_end(png);
}

static void set_palette(png_structp png, png_infop info, const struct image *image)
{
    png_color colours[PALETTE_SIZE];
    png_byte alphas[PALETTE_SIZE];
    for (size_t i = 0; i < image->shape.colour_count; i++) {
        struct rgba colour = image->palette.colours[i];
        colours[i] = (png_color){colour.r, colour.g, colour.b};
        alphas[i] = colour.a;
    }
    png_set_PLTE(png, info, colours, (int)image->shape.colour_count);
    png_set_tRNS(png, info, alphas, (int)image->shape.colour_count, NULL);
}

static void take_bytes(png_structp png, png_bytep bytes, size_t size)
{
    buffer_append(png_get_io_ptr(png), bytes, size);
}

/* libpng's own handler would print the message. Only a lack of memory can get here. */
static void leave_quietly(png_structp png, png_const_charp message)
{
    (void)message;
    png_longjmp(png, 1);
}

struct pixel_stream {
    const uint8_t *bytes;
    size_t size;
    bool is_compressed;
};

static bool write_chunks(png_structp png, png_infop info, const struct image *image,
                         const struct pixel_stream *stream)
{
    static const int colour_types[] = {
        [LAYOUT_INDEXED] = PNG_COLOR_TYPE_PALETTE,
        [LAYOUT_GREY_ALPHA] = PNG_COLOR_TYPE_GRAY_ALPHA,
        [LAYOUT_RGB] = PNG_COLOR_TYPE_RGB,
        [LAYOUT_RGBA] = PNG_COLOR_TYPE_RGB_ALPHA,
    };
    if (setjmp(png_jmpbuf(png)))
        return false;
    png_set_IHDR(png, info, image->shape.width, image->shape.height, 8,
                 colour_types[image->shape.layout], PNG_INTERLACE_NONE,
                 PNG_COMPRESSION_TYPE_DEFAULT, PNG_FILTER_TYPE_DEFAULT);
    if (image->shape.layout == LAYOUT_INDEXED)
        set_palette(png, info, image);
    png_write_info(png, info);
    if (stream->is_compressed)
        png_write_chunk(png, (png_const_bytep) "IDAT", stream->bytes, stream->size);
    else
        write_stored(png, stream->bytes, stream->size);
    png_write_chunk(png, (png_const_bytep) "IEND", NULL, 0);
    return true;
}

bool png_append(struct buffer *out, const struct image *image, struct png_compressor *compressor,
                struct error *error)
{
    size_t size = scanlines_size(&image->shape);
    uint8_t *scanlines = malloc(compressor ? 2 * size : size);
    if (!scanlines)
        return fail_memory(error);
    fill_scanlines(scanlines, image);
    struct pixel_stream stream = {scanlines, size, false};
    if (compressor) {
        size_t packed =
            libdeflate_zlib_compress(size < SMALL_PICTURE ? compressor->fast : compressor->thorough,
                                     scanlines, size, scanlines + size, size);
        if (packed > 0)
            stream = (struct pixel_stream){scanlines + size, packed, true};
    } else {
        buffer_reserve(out, png_stored_size(&image->shape));
    }
    png_structp png = png_create_write_struct(PNG_LIBPNG_VER_STRING, NULL, leave_quietly, NULL);
    png_infop info = png_create_info_struct(png);
    png_set_write_fn(png, out, take_bytes, NULL);
    bool ok = info && write_chunks(png, info, image, &stream);
    png_destroy_write_struct(&png, &info);
    free(scanlines);
    return ok ? buffer_ok(out, error) : fail_memory(error);
}
