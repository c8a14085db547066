#include "views/mosaic.h"

#include <stdlib.h>

#include "base/numbers.h"
#include "views/flat_deflate.h"

enum {
    WORD_BITS = 64
};

/* Two planes with a bit for each pixel: whether it may differ from its neighbour. */
struct edges {
    const struct image_shape *shape;
    enum flat_alphabet alphabet;
    size_t row_words; /* with room for a column beyond the last */
    uint64_t *from_left;
    uint64_t *from_above;
    uint64_t *spare_row;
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

static void mark(struct edges *edges, const struct mosaic *mosaic)
{
    size_t left = (size_t)mosaic->box.x;
    size_t right = left + (size_t)mosaic->box.width;
    size_t top = (size_t)mosaic->box.y;
    size_t bottom = top + (size_t)mosaic->box.height;
    size_t tile = (size_t)mosaic->tile;
    uint64_t *columns = edges->spare_row;
    set_bit(columns, left);
    set_bit(columns, right);
    set_bits(edges->from_above + top * edges->row_words, left, right);
    set_bits(edges->from_above + bottom * edges->row_words, left, right);
    if (tile > 0) {
        for (size_t x = next_border(mosaic->box.x, mosaic->x, mosaic->tile); x < right; x += tile)
            set_bit(columns, x);
        for (size_t y = next_border(mosaic->box.y, mosaic->y, mosaic->tile); y < bottom; y += tile)
            set_bits(edges->from_above + y * edges->row_words, left, right);
    }
    for (size_t word = left / WORD_BITS, step = edges->row_words; word <= right / WORD_BITS;
         word++) {
        uint64_t bits = columns[word];
        for (size_t y = top; bits && y < bottom; y++)
            edges->from_left[y * step + word] |= bits;
        columns[word] = 0;
    }
}

/* The caller frees `from_left`, which holds all. */
static bool find_edges(struct edges *edges, const struct image_shape *shape, struct mosaics mosaics)
{
    size_t row_words = shape->width / WORD_BITS + 1;
    size_t plane_words = row_words * (shape->height + 1);
    uint64_t *words = calloc(2 * plane_words + row_words, sizeof *words);
    if (!words)
        return false;
    *edges = (struct edges){.shape = shape,
                            .alphabet = mosaics.has_only_extremes ? FLAT_EXTREMES : FLAT_ALL_BYTES,
                            .row_words = row_words,
                            .from_left = words,
                            .from_above = words + plane_words,
                            .spare_row = words + 2 * plane_words};
    set_bits(edges->from_above, 0, shape->width);
    for (size_t i = 0; i < mosaics.count; i++)
        mark(edges, &mosaics.items[i]);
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

struct encoder {
    struct flat_deflate block;
    const struct edges *edges;
    const struct image *image; /* NULL while measuring */
    uint64_t as_above;         /* bytes that wait to be written as one match */
};

/* Too little for a match can only be a row's filter type, which is 0. */
static void flush_above(struct encoder *encoder)
{
    static const uint8_t no_filter = 0;
    if (encoder->as_above >= FLAT_SHORTEST_MATCH)
        flat_deflate_match(&encoder->block, FLAT_FAR, encoder->as_above);
    else
        flat_deflate_literals(&encoder->block, &no_filter, encoder->as_above);
    encoder->as_above = 0;
}

/* Pixels that may differ from those above: new ones, and repeats of the last of them, in turn. */
static void encode_span(struct encoder *encoder, size_t y, size_t x, size_t end)
{
    const uint64_t *from_left = encoder->edges->from_left + y * encoder->edges->row_words;
    size_t pixel_size = encoder->edges->shape->layout;
    while (x < end) {
        size_t repeats = find_bit(from_left, x + 1, end, false);
        size_t next = find_bit(from_left, repeats, end, true);
        flat_deflate_literals(&encoder->block,
                              encoder->image ? image_at(encoder->image, x, y) : NULL,
                              (repeats - x) * pixel_size);
        if (next > repeats)
            flat_deflate_match(&encoder->block, FLAT_NEAR, (next - repeats) * pixel_size);
        x = next;
    }
}

static uint64_t encode(const struct edges *edges, const struct image *image, uint8_t *out)
{
    const struct image_shape *shape = edges->shape;
    struct encoder encoder = {.edges = edges, .image = image};
    flat_deflate_begin(&encoder.block, out, edges->alphabet, shape->layout,
                       1 + (unsigned)image_row_size(shape));
    for (size_t y = 0; y < shape->height; y++) {
        const uint64_t *from_above = edges->from_above + y * edges->row_words;
        encoder.as_above++; /* the filter type */
        for (size_t x = 0; x < shape->width;) {
            size_t start = find_bit(from_above, x, shape->width, true);
            encoder.as_above += (start - x) * shape->layout;
            x = find_bit(from_above, start, shape->width, false);
            if (start < x) {
                flush_above(&encoder);
                encode_span(&encoder, y, start, x);
            }
        }
    }
    flush_above(&encoder);
    return flat_deflate_end(&encoder.block);
}

bool mosaic_suits(const struct image_shape *shape)
{
    return (int)shape->layout >= FLAT_SHORTEST_MATCH && 1 + image_row_size(shape) <= FLAT_FARTHEST;
}

bool mosaic_measure(const struct image_shape *shape, struct mosaics mosaics, uint64_t *size,
                    struct error *error)
{
    struct edges edges;
    if (!find_edges(&edges, shape, mosaics))
        return fail_memory(error);
    *size = encode(&edges, NULL, NULL);
    free(edges.from_left);
    return true;
}

bool mosaic_write(const struct image *image, struct mosaics mosaics, struct buffer *out,
                  struct error *error)
{
    const struct image_shape *shape = &image->shape;
    struct edges edges;
    if (!buffer_reserve(out, flat_deflate_bound((1 + image_row_size(shape)) * shape->height)) ||
        !find_edges(&edges, shape, mosaics))
        return fail_memory(error);
    out->size += encode(&edges, image, out->bytes + out->size);
    free(edges.from_left);
    return true;
}
