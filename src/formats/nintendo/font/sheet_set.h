/* Lays cells out on sheets, and stores those sheets. Only a sheet with an edit is decoded. */
#pragma once

#include "formats/nintendo/font/cell_plan.h"
#include "formats/nintendo/font/sheets.h"

/* The sheets of a range of glyph indices. */
struct sheet_set {
    struct texture texture;
    struct grid grid;
    uint32_t count;
    uint64_t stride;
    uint32_t first_index;
    uint32_t end_index; /* after the last in use */
};

static inline struct sheet_set sheet_set_of(const struct sheets *sheets, const struct grid *grid)
{
    return (struct sheet_set){.texture = sheets->texture,
                              .grid = *grid,
                              .count = sheets->count,
                              .stride = sheets->stride};
}

/*
 * Fills `planned` with enough sheets for the plan's cells. It adds sheets of the old size, and
 * enlarges them only if a cell does not fit or there would be more than `most_sheets`.
 */
bool sheet_set_plan(struct sheet_set *planned, const struct sheet_set *old,
                    const struct cell_plan *plan, uint32_t most_sheets,
                    struct font_rebuild *rebuild);

static inline bool sheet_set_moves_cells(const struct sheet_set *planned,
                                         const struct sheet_set *old)
{
    return planned->grid.cell_width != old->grid.cell_width ||
           planned->grid.cell_height != old->grid.cell_height ||
           planned->grid.columns != old->grid.columns || planned->grid.rows != old->grid.rows ||
           planned->texture.width != old->texture.width ||
           planned->texture.height != old->texture.height;
}

/* Appends the planned sheets to the file, and measures the tolerances. */
bool sheet_set_write(const struct sheet_set *planned, const struct sheet_set *old,
                     const uint8_t *old_data, const struct cell_plan *plan,
                     struct font_rebuild *rebuild);
