/* Where the glyphs of a Nintendo font lie: in cells, row by row and sheet after sheet. */
#pragma once

#include <stdint.h>

struct grid {
    uint32_t cell_width;
    uint32_t cell_height;
    uint32_t gutter; /* to the left of each cell and above it */
    uint32_t columns;
    uint32_t rows;
    uint32_t cell_count; /* on all sheets */
};

struct cell_place {
    uint32_t sheet;
    int x;
    int y;
};

static inline uint32_t grid_cells_per_sheet(const struct grid *grid)
{
    return grid->columns * grid->rows;
}

static inline struct cell_place grid_place(const struct grid *grid, uint32_t cell)
{
    uint32_t on_sheet = cell % grid_cells_per_sheet(grid);
    return (struct cell_place){
        .sheet = cell / grid_cells_per_sheet(grid),
        .x = (int)(on_sheet % grid->columns * (grid->cell_width + grid->gutter) + grid->gutter),
        .y = (int)(on_sheet / grid->columns * (grid->cell_height + grid->gutter) + grid->gutter),
    };
}
