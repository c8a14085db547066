/*
 * Renumbers the cells of a plan, so that new glyphs stand among the old in the order of codes.
 * The layout is in docs/layouts/nintendo-fonts.md.
 */
#include <stdlib.h>

#include "formats/nintendo/font/cell_plan.h"

static bool is_reached(const struct glyph *glyph)
{
    return glyph->code != NO_CODE && !glyph->is_unreachable && !glyph->is_blank;
}

static bool is_in_code_order(const struct font *font)
{
    uint32_t last = 0;
    for (const struct glyph *old = font->glyphs; old < font->glyphs + font->glyph_count; old++) {
        if (is_reached(old) && old->index < last)
            return false;
        last = is_reached(old) ? old->index : last;
    }
    return true;
}

/* The indices that are handed out, in their new order. */
struct numbering {
    uint32_t *new_indices;
    bool is_new[NO_GLYPH];
    uint32_t old_end; /* the old cells before this index have theirs */
    uint32_t count;
};

static void number_old_cells(struct numbering *numbering, uint32_t end)
{
    for (; numbering->old_end < end; numbering->old_end++)
        if (!numbering->is_new[numbering->old_end])
            numbering->new_indices[numbering->old_end] = numbering->count++;
}

/* Merges the font's glyphs and the plan's mappings, which are both in order of code. */
static void number_cells(struct numbering *numbering, const struct cell_plan *plan,
                         const struct font *font)
{
    const struct code_entry *end = plan->mappings + plan->mapping_count;
    for (const struct code_entry *added = plan->mappings; added < end; added++)
        numbering->is_new[added->index] = true;
    const struct glyph *old = font->glyphs;
    for (const struct code_entry *added = plan->mappings; added < end; added++) {
        for (; old < font->glyphs + font->glyph_count && old->code < added->code; old++)
            number_old_cells(numbering, is_reached(old) ? old->index + 1 : 0);
        numbering->new_indices[added->index] = numbering->count++;
    }
    number_old_cells(numbering, NO_GLYPH);
}

bool cell_plan_keep_code_order(struct cell_plan *plan, struct font_rebuild *rebuild,
                               uint32_t old_count)
{
    const struct font *font = &rebuild->document->font;
    if (plan->mapping_count == 0 || !is_in_code_order(font))
        return true;
    struct planned_cell *cells = calloc(NO_GLYPH, sizeof *cells);
    plan->new_indices = calloc(NO_GLYPH, sizeof *plan->new_indices);
    if (!cells || !plan->new_indices) {
        free(cells);
        return fail_memory(rebuild->error);
    }
    number_cells(&(struct numbering){.new_indices = plan->new_indices}, plan, font);
    for (uint32_t index = 0; index < NO_GLYPH; index++)
        cells[plan->new_indices[index]] = plan->cells[index];
    free(plan->cells);
    plan->cells = cells;
    for (uint32_t i = 0; i < plan->mapping_count; i++)
        plan->mappings[i].index = plan->new_indices[plan->mappings[i].index];
    /* Cells that no code leads to may have moved behind the last that one does. */
    plan->cell_count = (uint32_t)min_u64(max_u64(plan->cell_count, old_count), NO_GLYPH);
    plan->widths_end = (uint32_t)max_u64(plan->widths_end, plan->cell_count);
    return true;
}
