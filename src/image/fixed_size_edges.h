/* Finds, from the painted areas alone, which pixels of a picture repeat a neighbour. */
#pragma once

#include "image/fixed_size_deflate.h"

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

/* False if memory ran out. */
bool mosaic_edges_find(struct mosaic_edges *edges, const struct image_shape *shape,
                       struct tiled_areas tiled_areas);
void mosaic_edges_free(struct mosaic_edges *edges);

/* For each row in turn. */
enum row_kind mosaic_edges_cut_row(struct mosaic_edges *edges, size_t y);
