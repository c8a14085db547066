#include "image/fixed_size_deflate.h"

#include <libdeflate.h>
#include <stdlib.h>

#include "base/numbers.h"
#include "base/store.h"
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

/* Finds, from the painted areas alone, which pixels of a picture repeat a neighbour. */

/* Part of a row: new pixels, then repeats of the last of them, then copies of the row above. */
struct piece {
    uint32_t x;
    uint32_t fresh;
    uint32_t as_left;
    uint32_t as_above;
};

struct mosaic_edges {
    /* Of the last row that differed from the one above. Left of the first piece, the two agree. */
    struct piece *pieces;
    size_t piece_count;

    /* Two planes with a bit for each pixel: whether it may differ from that neighbour. */
    uint64_t *from_left;
    uint64_t *from_above;
    size_t width;
    size_t row_words; /* with room for a column beyond the last */
    size_t cut_row;   /* the one that the pieces were cut from */
};

enum row_kind {
    ROW_REPEATS,     /* all of the row above */
    ROW_SAME_PIECES, /* with other pixels in them */
    ROW_NEW_PIECES,
};

enum {
    WORD_BITS = 64
};

static void set_bit(uint64_t *row, size_t x)
{
    row[x / WORD_BITS] |= (uint64_t)1 << x % WORD_BITS;
}

static void set_bits(uint64_t *row, size_t from, size_t to)
{
    while (from < to) {
        size_t count = min_u64(to - from, WORD_BITS - from % WORD_BITS);
        row[from / WORD_BITS] |= UINT64_MAX >> (WORD_BITS - count) << from % WORD_BITS;
        from += count;
    }
}

/* The first border between tiles after `start`. */
static size_t next_border(int start, int origin, int tile)
{
    return (size_t)(start + tile - (start - origin) % tile);
}

/* `columns` is a row of bits to work in, which is clear before and after. */
static void mark(struct mosaic_edges *edges, const struct tiled_area *tiled_area, uint64_t *columns)
{
    size_t left = (size_t)tiled_area->box.x;
    size_t right = left + (size_t)tiled_area->box.width;
    size_t top = (size_t)tiled_area->box.y;
    size_t bottom = top + (size_t)tiled_area->box.height;
    size_t tile = (size_t)tiled_area->tile;
    set_bit(columns, left);
    set_bit(columns, right);
    set_bits(edges->from_above + top * edges->row_words, left, right);
    set_bits(edges->from_above + bottom * edges->row_words, left, right);
    if (tile > 0) {
        for (size_t x = next_border(tiled_area->box.x, tiled_area->x, tiled_area->tile); x < right;
             x += tile)
            set_bit(columns, x);
        for (size_t y = next_border(tiled_area->box.y, tiled_area->y, tiled_area->tile); y < bottom;
             y += tile)
            set_bits(edges->from_above + y * edges->row_words, left, right);
    }
    for (size_t word = left / WORD_BITS, step = edges->row_words; word <= right / WORD_BITS;
         word++) {
        uint64_t bits = columns[word];
        uint64_t *end = edges->from_left + bottom * step;
        for (uint64_t *at = edges->from_left + top * step + word; bits && at < end; at += step)
            *at |= bits;
        columns[word] = 0;
    }
}

static void mosaic_edges_free(struct mosaic_edges *edges)
{
    free(edges->pieces);
    free(edges->from_left);
}

/* False if memory ran out. */
static bool mosaic_edges_find(struct mosaic_edges *edges, const struct image_shape *shape,
                              struct tiled_areas tiled_areas)
{
    size_t row_words = shape->width / WORD_BITS + 1;
    size_t plane_words = row_words * (shape->height + 1);
    *edges = (struct mosaic_edges){
        .pieces = malloc(shape->width * sizeof *edges->pieces),
        .from_left = calloc(2 * plane_words + row_words, sizeof *edges->from_left),
        .width = shape->width,
        .row_words = row_words,
    };
    if (!edges->pieces || !edges->from_left) {
        mosaic_edges_free(edges);
        return false;
    }
    edges->from_above = edges->from_left + plane_words;
    set_bits(edges->from_above, 0, shape->width);
    for (size_t i = 0; i < tiled_areas.count; i++)
        mark(edges, &tiled_areas.items[i], edges->from_above + plane_words);
    return true;
}

/* The first column from `x` on whose bit is `wanted`, or `end`. */
static inline size_t find_bit(const uint64_t *row, size_t x, size_t end, bool wanted)
{
    for (; x < end; x += WORD_BITS - x % WORD_BITS) {
        uint64_t word = (wanted ? row[x / WORD_BITS] : ~row[x / WORD_BITS]) >> x % WORD_BITS;
        if (word)
            return min_u64(end, x + (size_t)__builtin_ctzll(word));
    }
    return end;
}

static void cut(struct mosaic_edges *edges, const uint64_t *from_left, const uint64_t *from_above)
{
    struct piece *piece = edges->pieces;
    for (size_t x = find_bit(from_above, 0, edges->width, true); x < edges->width;) {
        size_t end = find_bit(from_above, x, edges->width, false);
        while (x < end) {
            size_t copies = find_bit(from_left, x + 1, end, false);
            size_t next = find_bit(from_left, copies, end, true);
            *piece++ = (struct piece){.x = (uint32_t)x,
                                      .fresh = (uint32_t)(copies - x),
                                      .as_left = (uint32_t)(next - copies)};
            x = next;
        }
        x = find_bit(from_above, end, edges->width, true);
        piece[-1].as_above = (uint32_t)(x - end);
    }
    edges->piece_count = (size_t)(piece - edges->pieces);
}

/* For each row in turn. */
static enum row_kind mosaic_edges_cut_row(struct mosaic_edges *edges, size_t y)
{
    size_t row = y * edges->row_words;
    uint64_t any = 0;
    for (size_t i = 0; i < edges->row_words; i++)
        any |= edges->from_above[row + i];
    if (!any)
        return ROW_REPEATS;
    size_t earlier = edges->cut_row * edges->row_words;
    uint64_t differences = y == 0;
    for (size_t i = 0; i < edges->row_words; i++)
        differences |= (edges->from_above[row + i] ^ edges->from_above[earlier + i]) |
                       (edges->from_left[row + i] ^ edges->from_left[earlier + i]);
    if (!differences)
        return ROW_SAME_PIECES;
    cut(edges, edges->from_left + row, edges->from_above + row);
    edges->cut_row = y;
    return ROW_NEW_PIECES;
}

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
