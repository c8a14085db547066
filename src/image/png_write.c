#include "image/png_write.h"

#include <libdeflate.h>
#include <png.h>
#include <stdlib.h>

#include "base/numbers.h"
#include "base/store.h"

enum {
    SIGNATURE = 8,
    CHUNK_FRAME = 12,
    IHDR_SIZE = 13,
    IHDR_COLOUR_TYPE = 9,
    ZLIB_FRAME = 6,
    BLOCK_FRAME = 5,
    LARGEST_BLOCK = 65535,
    SMALL_PICTURE = 4096, /* fits one disk block anyway, so speed matters more than size */
};

struct png_compressor {
    struct libdeflate_compressor *fast;
    struct libdeflate_compressor *thorough;
};

struct png_compressor *png_compressor_create(bool is_thorough)
{
    struct png_compressor *compressor = malloc(sizeof *compressor);
    if (!compressor)
        return NULL;
    *compressor = (struct png_compressor){libdeflate_alloc_compressor(1),
                                          libdeflate_alloc_compressor(is_thorough ? 5 : 1)};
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

static void copy_scanlines(uint8_t *out, const struct image *image, size_t start, size_t size)
{
    size_t row_size = image_row_size(&image->shape);
    size_t x = start % (1 + row_size);
    for (size_t y = start / (1 + row_size); size > 0; y++, x = 0) {
        if (x == 0) {
            *out++ = PNG_FILTER_VALUE_NONE;
            size--;
            x++;
        }
        size_t count = min_u64(size, 1 + row_size - x);
        memcpy(out, image_at(image, 0, y) + x - 1, count);
        out += count;
        size -= count;
    }
}

/* A block at a time, so that a large picture is not held a third time. */
static void write_stored(png_structp png, const struct image *image)
{
    uint8_t scanlines[LARGEST_BLOCK];
    size_t size = scanlines_size(&image->shape);
    uint32_t adler = 1;
    png_write_chunk_start(png, (png_const_bytep) "IDAT", (png_uint_32)stored_stream_size(size));
    png_write_chunk_data(png, (png_const_bytep) "\x78\x01", 2);
    for (size_t done = 0; done < size; done += LARGEST_BLOCK) {
        size_t block = min_u64(LARGEST_BLOCK, size - done);
        uint8_t frame[BLOCK_FRAME] = {done + block == size, (uint8_t)block, (uint8_t)(block >> 8),
                                      (uint8_t)~block, (uint8_t)(~block >> 8)};
        png_write_chunk_data(png, frame, sizeof frame);
        copy_scanlines(scanlines, image, done, block);
        png_write_chunk_data(png, scanlines, block);
        adler = libdeflate_adler32(adler, scanlines, block);
    }
    uint8_t checksum[4];
    png_save_uint_32(checksum, adler);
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

/* The pixels are stored if `packed` is empty. */
static bool write_chunks(png_structp png, png_infop info, const struct image *image,
                         const struct buffer *packed)
{
    static const int colour_types[] = {
        [LAYOUT_INDEXED] = PNG_COLOR_TYPE_PALETTE,
        [LAYOUT_GREY_ALPHA] = PNG_COLOR_TYPE_GRAY_ALPHA,
        [LAYOUT_RGB] = PNG_COLOR_TYPE_RGB,
        [LAYOUT_RGBA] = PNG_COLOR_TYPE_RGB_ALPHA,
    };
    if (setjmp(png_jmpbuf(png)))
        return false;
    bool is_grey = image->shape.layout == LAYOUT_INDEXED && image->shape.colour_count == 0;
    png_set_IHDR(png, info, image->shape.width, image->shape.height, 8,
                 is_grey ? PNG_COLOR_TYPE_GRAY : colour_types[image->shape.layout],
                 PNG_INTERLACE_NONE, PNG_COMPRESSION_TYPE_DEFAULT, PNG_FILTER_TYPE_DEFAULT);
    if (image->shape.layout == LAYOUT_INDEXED && !is_grey)
        set_palette(png, info, image);
    png_write_info(png, info);
    if (packed->size > 0)
        png_write_chunk(png, (png_const_bytep) "IDAT", packed->bytes, packed->size);
    else
        write_stored(png, image);
    png_write_chunk(png, (png_const_bytep) "IEND", NULL, 0);
    return true;
}

/* Leaves `packed` empty if compression gains nothing. */
static void compress_pixels(struct png_compressor *compressor, const struct image *image,
                            struct buffer *packed)
{
    size_t size = scanlines_size(&image->shape);
    if (!buffer_reserve(packed, 2 * size))
        return;
    uint8_t *scanlines = packed->bytes + size;
    copy_scanlines(scanlines, image, 0, size);
    packed->size =
        libdeflate_zlib_compress(size < SMALL_PICTURE ? compressor->fast : compressor->thorough,
                                 scanlines, size, packed->bytes, size);
}

static bool write_file(struct buffer *out, const struct image *image, const struct buffer *packed,
                       struct error *error)
{
    if (packed->size == 0)
        buffer_reserve(out, png_stored_size(&image->shape));
    png_structp png = png_create_write_struct(PNG_LIBPNG_VER_STRING, NULL, leave_quietly, NULL);
    png_infop info = png_create_info_struct(png);
    png_set_write_fn(png, out, take_bytes, NULL);
    bool ok = info && write_chunks(png, info, image, packed);
    png_destroy_write_struct(&png, &info);
    return ok ? buffer_ok(out, error) : fail_memory(error);
}

bool png_append(struct buffer *out, const struct image *image, struct png_compressor *compressor,
                struct error *error)
{
    struct buffer packed = {0};
    if (compressor)
        compress_pixels(compressor, image, &packed);
    bool ok = write_file(out, image, &packed, error);
    buffer_free(&packed);
    return ok;
}

bool png_tiled_size(const struct image_shape *shape, struct tiled_areas tiled_areas, uint64_t *size,
                    struct error *error)
{
    uint64_t stored = stored_stream_size(scanlines_size(shape));
    uint64_t packed = stored;
    if (fixed_size_deflate_suits(shape) &&
        !fixed_size_deflate_measure(shape, tiled_areas, &packed, error))
        return false;
    *size = png_stored_size(shape) - stored + min_u64(stored, packed);
    return true;
}

bool png_append_tiled(struct buffer *out, const struct image *image, struct tiled_areas tiled_areas,
                      struct error *error)
{
    if (!fixed_size_deflate_suits(&image->shape))
        return png_append(out, image, NULL, error);
    struct buffer packed = {0};
    bool ok = fixed_size_deflate_write(image, tiled_areas, &packed, error);
    if (packed.size >= stored_stream_size(scanlines_size(&image->shape)))
        packed.size = 0;
    ok = ok && write_file(out, image, &packed, error);
    buffer_free(&packed);
    return ok;
}

void png_append_text_chunk(struct buffer *chunks, const char *key, const char *value)
{
    buffer_append_uint(chunks, 4, strlen(key) + 1 + strlen(value), true);
    size_t start = chunks->size;
    buffer_append_string(chunks, "tEXt");
    buffer_append(chunks, key, strlen(key) + 1);
    buffer_append_string(chunks, value);
    if (!chunks->failed)
        buffer_append_uint(chunks, 4,
                           libdeflate_crc32(0, chunks->bytes + start, chunks->size - start), true);
}

/* They go before the pixels, since that is as far as some readers look. */
void png_insert_chunks(struct buffer *file, const struct buffer *chunks)
{
    const size_t place = SIGNATURE + CHUNK_FRAME + IHDR_SIZE;
    size_t rest = file->size - place;
    if (chunks->size == 0 || !buffer_extend(file, chunks->size))
        return;
    memmove(file->bytes + place + chunks->size, file->bytes + place, rest);
    memcpy(file->bytes + place, chunks->bytes, chunks->size);
}

enum pixel_layout png_layout_of(const struct buffer *file)
{
    uint8_t type = file->bytes[SIGNATURE + CHUNK_FRAME - 4 + IHDR_COLOUR_TYPE];
    if (type == PNG_COLOR_TYPE_PALETTE)
        return LAYOUT_INDEXED;
    if (type == PNG_COLOR_TYPE_GRAY_ALPHA)
        return LAYOUT_GREY_ALPHA;
    return type == PNG_COLOR_TYPE_RGB ? LAYOUT_RGB : LAYOUT_RGBA;
}
