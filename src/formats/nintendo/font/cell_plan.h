/*
 * Decides, for any font of equal cells, which cell each changed glyph takes, which columns of it
 * are stored, and how large the cells must become. New glyphs get indices after the old ones.
 */
#pragma once

#include "formats/nintendo/font/font.h"
#include "formats/rebuild/glyph_fitting.h"

enum width_rule {
    WIDTH_IS_STORED,
    WIDTH_REACHES_ADVANCE, /* the advance is left + width */
    WIDTH_IS_CELL,         /* and `left` is 0 or less */
};

/* What the original font has, and what its format allows. */
struct cell_rules {
    int cell_width;
    int cell_height;
    enum width_rule width_rule;
    struct widths default_widths;
    uint32_t widths_end;
    uint32_t first_new_index; /* or later */
    int most_advance;
    uint32_t last_code;
    bool is_shift_jis;
    const char *growth_effect; /* what larger cells do in the game */
};

struct planned_cell {
    struct widths widths;
    uint32_t old_index;                /* where the original has its pixels, unless it is drawn */
    uint32_t user_count;               /* the glyphs that have this index */
    const struct glyph_change *change; /* if it has new widths */
    bool is_drawn;                     /* if it has new pixels too */
};

struct code_entry {
    uint32_t code;
    uint32_t index;
};

struct cell_plan {
    int cell_width;
    int cell_height;
    int rows_on_top;
    bool has_grown;
    struct planned_cell *cells;  /* by index, all NO_GLYPH of them */
    uint32_t cell_count;         /* the index after the last that needs a cell */
    uint32_t widths_end;         /* the same for widths */
    struct code_entry *mappings; /* the codes that have a new index, in order */
    uint32_t mapping_count;
    uint32_t *new_indices; /* by old index; NULL unless cells have moved */
};

/* The caller destroys the plan, also after a failure. */
bool cell_plan_make(struct cell_plan *plan, struct font_rebuild *rebuild,
                    const struct cell_rules *rules);
void cell_plan_destroy(struct cell_plan *plan);

/* Creates the picture of a drawn cell: as wide as its glyph, and as high as the new cells. */
bool cell_plan_picture(const struct cell_plan *plan, uint32_t index, struct image *picture,
                       struct error *error);

static inline uint32_t cell_plan_index_of(const struct cell_plan *plan, uint32_t old_index)
{
    return plan->new_indices && old_index < NO_GLYPH ? plan->new_indices[old_index] : old_index;
}
