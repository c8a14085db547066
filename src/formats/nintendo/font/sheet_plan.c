/*
 * How many sheets a font needs, and how large.
 * The layout is in docs/layouts/nintendo-fonts.md.
 */
#include "base/limits.h"
#include "formats/nintendo/font/sheet_set.h"

enum {
    LARGEST_SHEET_SIDE = 1024,
    ROWS_PER_GOB = 8, /* the Switch stacks up to 16 of these groups into a block */
    MOST_GOBS = 16
};

static uint32_t pitch_across(const struct grid *grid)
{
    return grid->cell_width + grid->gutter;
}

static uint32_t pitch_down(const struct grid *grid)
{
    return grid->cell_height + grid->gutter;
}

static void fill_sheet(struct sheet_set *set)
{
    set->grid.columns = set->texture.width / pitch_across(&set->grid);
    set->grid.rows = set->texture.height / pitch_down(&set->grid);
}

static uint64_t sheets_needed(const struct sheet_set *set)
{
    uint32_t per_sheet = grid_cells_per_sheet(&set->grid);
    return per_sheet ? divide_up(set->end_index - set->first_index, per_sheet) : UINT64_MAX;
}

static void fit_block_height(struct texture *texture)
{
    uint64_t rows = divide_up(texture->height, texture->format->is_block ? BLOCK_SIDE : 1);
    unsigned gobs = 1;
    while (gobs < MOST_GOBS && (uint64_t)gobs * ROWS_PER_GOB < rows)
        gobs *= 2;
    texture->tiling = tiling_block_linear(texture->tiling.element_bytes, gobs);
}

/* Doubles the side that holds no cell, or else the shorter. False if neither can grow. */
static bool enlarge(struct sheet_set *set)
{
    struct texture *texture = &set->texture;
    bool widens =
        set->grid.columns == 0 || (set->grid.rows > 0 && texture->width <= texture->height);
    uint32_t *side = widens ? &texture->width : &texture->height;
    if (*side >= LARGEST_SHEET_SIDE)
        return false;
    *side = (uint32_t)min_u64(2 * (uint64_t)*side, LARGEST_SHEET_SIDE);
    if (!widens && texture->tiling.kind == TILING_BLOCK_LINEAR)
        fit_block_height(texture);
    set->stride = texture_size(texture);
    fill_sheet(set);
    return true;
}

static void warn_of_growth(const struct sheet_set *planned, const struct sheet_set *old,
                           struct messages *warnings)
{
    const struct texture *texture = &planned->texture;
    if (texture->width != old->texture.width || texture->height != old->texture.height)
        add_warning(warnings,
                    "its sheets grew from %u x %u to %u x %u; the game needs the memory for them",
                    old->texture.width, old->texture.height, texture->width, texture->height);
    if (planned->count > old->count)
        add_warning(
            warnings,
            "sheets were added: it has %u instead of %u; the game needs the memory for them",
            planned->count, old->count);
}

bool sheet_set_plan(struct sheet_set *planned, const struct sheet_set *old,
                    const struct cell_plan *plan, uint32_t most_sheets,
                    struct font_rebuild *rebuild)
{
    *planned = *old;
    struct grid *grid = &planned->grid;
    grid->cell_width = (uint32_t)plan->cell_width;
    grid->cell_height = (uint32_t)plan->cell_height;
    if (plan->has_grown || grid->columns * pitch_across(grid) > old->texture.width ||
        grid->rows * pitch_down(grid) > old->texture.height)
        fill_sheet(planned);
    while (sheets_needed(planned) > most_sheets)
        if (!enlarge(planned))
            return refuse_glyph(rebuild, NULL,
                                "%u cells of %u x %u do not fit into the limit of %u sheets of %d "
                                "x %d; add fewer or smaller glyphs",
                                planned->end_index - planned->first_index, grid->cell_width,
                                grid->cell_height, most_sheets, LARGEST_SHEET_SIDE,
                                LARGEST_SHEET_SIDE);
    uint32_t kept = sheet_set_moves_cells(planned, old) ? 1 : old->count;
    planned->count = (uint32_t)max_u64(sheets_needed(planned), kept);
    if (planned->count * planned->stride > LIMIT_UNPACKED_BYTES)
        return refuse_glyph(
            rebuild, NULL,
            "its sheets would take %ju bytes, above the limit of %ju; add fewer or smaller glyphs",
            (uintmax_t)(planned->count * planned->stride), (uintmax_t)LIMIT_UNPACKED_BYTES);
    warn_of_growth(planned, old, rebuild->warnings);
    return true;
}
