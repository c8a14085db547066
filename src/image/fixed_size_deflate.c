#include "image/fixed_size_deflate.h"

#include <libdeflate.h>

#include "base/store.h"
#include "image/fixed_size_edges.h"
#include "image/flat_deflate.h"

enum {
    ZLIB_HEADER = 0x7801,
    ZLIB_FRAME = 6,
    ADLER_MODULUS = 65521,
};

/* Adler-32 in its two halves. */
struct sums {
    uint64_t bytes, running;
};

struct encoder {
    struct flat_deflate block;
    const struct image_shape *shape;
    const struct image *image; /* NULL while measuring */
    struct mosaic_edges edges;
    uint64_t as_above; /* bytes that wait to be written as one match */
    uint64_t row_bits; /* what the pieces took when they were last written */
    struct sums row_sums;
    struct sums sums;
};

/* Too little for a match can only be a row's filter type, which is 0. */
static void flush_above(struct encoder *encoder)
{
    static const uint8_t no_filter = 0;
    struct flat_deflate block = encoder->block;
    if (encoder->as_above >= FLAT_SHORTEST_MATCH)
        flat_deflate_match(&block, FLAT_FAR, encoder->as_above);
    else
        flat_deflate_literals(&block, &no_filter, encoder->as_above);
    encoder->block = block;
    encoder->as_above = 0;
}

/* The block is copied so that it may stay in registers. */
static void encode_pieces(struct encoder *encoder, size_t y)
{
    struct flat_deflate block = encoder->block;
    const uint8_t *row = encoder->image ? image_at(encoder->image, 0, y) : NULL;
    size_t pixel_size = encoder->shape->layout;
    const struct piece *end = encoder->edges.pieces + encoder->edges.piece_count;
    for (const struct piece *piece = encoder->edges.pieces; piece < end; piece++) {
        flat_deflate_literals(&block, row ? row + piece->x * pixel_size : NULL,
                              piece->fresh * pixel_size);
        if (piece->as_left > 0)
            flat_deflate_match(&block, FLAT_NEAR, piece->as_left * pixel_size);
        if (piece->as_above > 0 && piece + 1 < end)
            flat_deflate_match(&block, FLAT_FAR, piece->as_above * pixel_size);
    }
    encoder->row_bits = block.bit_count - encoder->block.bit_count;
    encoder->block = block;
}

/* A match that ends a row goes on through the next one's filter type, and beyond. */
static void encode_row(struct encoder *encoder, size_t y, enum row_kind kind)
{
    const struct mosaic_edges *edges = &encoder->edges;
    if (kind == ROW_REPEATS) {
        encoder->as_above += 1 + image_row_size(encoder->shape);
        return;
    }
    encoder->as_above += 1 + (uint64_t)edges->pieces[0].x * encoder->shape->layout;
    flush_above(encoder);
    if (kind == ROW_SAME_PIECES && !encoder->image)
        encoder->block.bit_count += encoder->row_bits;
    else
        encode_pieces(encoder, y);
    encoder->as_above =
        (uint64_t)edges->pieces[edges->piece_count - 1].as_above * encoder->shape->layout;
}

/* A row that repeats is not read again. Its filter type is 0, and adds only to its length. */
static void sum_row(struct encoder *encoder, size_t y, enum row_kind kind)
{
    size_t size = image_row_size(encoder->shape);
    if (kind != ROW_REPEATS) {
        uint32_t adler = libdeflate_adler32(0, image_at(encoder->image, 0, y), size);
        encoder->row_sums = (struct sums){.bytes = adler & UINT16_MAX, .running = adler >> 16};
    }
    struct sums *sums = &encoder->sums;
    sums->running += (1 + size) * sums->bytes + encoder->row_sums.running;
    sums->bytes = (sums->bytes + encoder->row_sums.bytes) % ADLER_MODULUS;
}

/* Returns the stream's size, or 0 if memory ran out. */
static uint64_t encode(const struct image_shape *shape, struct tiled_areas tiled_areas,
                       const struct image *image, uint8_t *out)
{
    struct encoder encoder = {.shape = shape, .image = image, .sums = {.bytes = 1}};
    if (!mosaic_edges_find(&encoder.edges, shape, tiled_areas))
        return 0;
    flat_deflate_begin(&encoder.block, out ? out + 2 : NULL,
                       tiled_areas.has_only_extremes ? FLAT_EXTREMES : FLAT_ALL_BYTES,
                       shape->layout, 1 + (unsigned)image_row_size(shape));
    for (size_t y = 0; y < shape->height; y++) {
        enum row_kind kind = mosaic_edges_cut_row(&encoder.edges, y);
        encode_row(&encoder, y, kind);
        if (image)
            sum_row(&encoder, y, kind);
    }
    flush_above(&encoder);
    mosaic_edges_free(&encoder.edges);
    uint64_t size = ZLIB_FRAME + flat_deflate_end(&encoder.block);
    if (out) {
        store_uint(out, 2, ZLIB_HEADER, true);
        store_uint(out + size - 4, 4,
                   encoder.sums.running % ADLER_MODULUS << 16 | encoder.sums.bytes, true);
    }
    return size;
}

bool fixed_size_deflate_suits(const struct image_shape *shape)
{
    return (int)shape->layout >= FLAT_SHORTEST_MATCH && 1 + image_row_size(shape) <= FLAT_FARTHEST;
}

bool fixed_size_deflate_measure(const struct image_shape *shape, struct tiled_areas tiled_areas,
                                uint64_t *size, struct error *error)
{
    *size = encode(shape, tiled_areas, NULL, NULL);
    return *size > 0 || fail_memory(error);
}

bool fixed_size_deflate_write(const struct image *image, struct tiled_areas tiled_areas,
                              struct buffer *out, struct error *error)
{
    const struct image_shape *shape = &image->shape;
    uint64_t room = ZLIB_FRAME + flat_deflate_bound((1 + image_row_size(shape)) * shape->height);
    if (!buffer_reserve(out, room))
        return fail_memory(error);
    uint64_t size = encode(shape, tiled_areas, image, out->bytes + out->size);
    out->size += size;
    return size > 0 || fail_memory(error);
}
