#include "image/fixed_size_edges.h"

#include <stdlib.h>

#include "base/numbers.h"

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

bool mosaic_edges_find(struct mosaic_edges *edges, const struct image_shape *shape,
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

void mosaic_edges_free(struct mosaic_edges *edges)
{
    free(edges->pieces);
    free(edges->from_left);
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

enum row_kind mosaic_edges_cut_row(struct mosaic_edges *edges, size_t y)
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
