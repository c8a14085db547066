/*
 * Decides what each block of a code map is to hold. A new mapping goes into the first block whose
 * range has its code, since the game asks no other; the rest go into one more block at the end.
 */
#pragma once

#include "formats/nintendo/font/cell_plan.h"

struct planned_codes {
    struct code_block block; /* an edited direct block has become one of pairs */
    bool is_changed;
    const struct code_entry *entries; /* `entry_count` of them, by code */
};

struct code_plan {
    struct planned_codes *blocks; /* the old ones in their order, and perhaps one more */
    uint32_t block_count;
    struct arena arena;
};

/* The caller destroys the plan, also after a failure. */
bool code_plan_make(struct code_plan *plan, struct font_rebuild *rebuild,
                    const struct code_map *old, const struct cell_plan *cells);
void code_plan_destroy(struct code_plan *plan);

/* Appends a table's indices, or the pairs. A direct block has neither. */
void append_code_entries(struct buffer *out, const struct planned_codes *codes, unsigned code_size,
                         bool big_endian);
