/*
 * Gives each edited glyph a cell and its widths, and sizes the cells.
 * The layout is in docs/layouts/nintendo-fonts.md.
 */
#include "formats/nintendo/font/cell_plan.h"

#include <stdlib.h>

#include "base/interrupt.h"

enum {
    LARGEST_CELL = UINT8_MAX
};

struct planning {
    struct cell_plan *plan;
    struct font_rebuild *rebuild;
    const struct cell_rules *rules;
    uint32_t next_free;
};

static bool check_glyph(const struct planning *planning, const struct glyph_change *change)
{
    const struct cell_rules *rules = planning->rules;
    if (rules->is_shift_jis && !check_shift_jis(planning->rebuild, change))
        return false;
    bool keeps_advance = change->old && change->old->advance == change->advance;
    return keeps_advance || check_metric(planning->rebuild, change, "advance", change->advance, 0,
                                         rules->most_advance);
}

static int columns_needed(enum width_rule rule, const struct glyph_change *change,
                          struct box bounds)
{
    if (rule == WIDTH_IS_STORED || box_width(bounds) == 0)
        return box_width(bounds);
    return rule == WIDTH_IS_CELL ? bounds.right - min_int(bounds.left, 0)
                                 : change->advance - bounds.left;
}

static bool fit_columns(const struct planning *planning, const struct glyph_change *change)
{
    enum width_rule rule = planning->rules->width_rule;
    struct box bounds = glyph_change_bounds(change);
    if (rule == WIDTH_REACHES_ADVANCE && bounds.right > change->advance)
        return refuse_glyph(
            planning->rebuild, change,
            "glyph %04X has an advance of %d, but in this version of NFTR the "
            "advance follows from the width; make it at least %d, or narrow the glyph",
            change->code, change->advance, bounds.right);
    int needed = columns_needed(rule, change, bounds);
    if (needed > max_int(LARGEST_CELL, planning->rules->cell_width))
        return refuse_glyph(
            planning->rebuild, change,
            "glyph %04X needs a cell %d pixels wide, above the limit of %d; make it narrower",
            change->code, needed, LARGEST_CELL);
    planning->plan->cell_width = max_int(planning->plan->cell_width, needed);
    return true;
}

static bool size_cells(const struct planning *planning)
{
    struct cell_plan *plan = planning->plan;
    struct font_rebuild *rebuild = planning->rebuild;
    const struct cell_rules *rules = planning->rules;
    plan->cell_width = rules->cell_width;
    for (uint32_t i = 0; i < rebuild->change->glyph_count; i++) {
        const struct glyph_change *change = &rebuild->change->glyphs[i];
        if (!interrupt_check(rebuild->error) || !check_glyph(planning, change) ||
            !fit_columns(planning, change))
            return false;
    }
    struct line_rows rows;
    if (!fit_rows(rebuild, rules->cell_height, LARGEST_CELL, &rows))
        return false;
    plan->cell_height = rows.bottom - rows.top;
    plan->rows_on_top = -rows.top;
    plan->has_grown =
        plan->cell_width != rules->cell_width || plan->cell_height != rules->cell_height;
    if (plan->has_grown)
        add_warning(
            rebuild->warnings, "its cells grew from %d x %d to %d x %d to hold the new ink%s; %s",
            rules->cell_width, rules->cell_height, plan->cell_width, plan->cell_height,
            plan->rows_on_top > 0 ? ", which may touch the line above" : "", rules->growth_effect);
    return true;
}

/* The picture's own columns where the cell holds them; otherwise blank ones are trimmed. */
static struct widths choose_widths(const struct planning *planning,
                                   const struct glyph_change *change)
{
    int cell_width = planning->plan->cell_width;
    struct box bounds = glyph_change_bounds(change);
    bool has_pixels = box_width(bounds) > 0;
    struct widths widths = {
        .left = change->left, .width = change->width, .advance = change->advance};
    switch (planning->rules->width_rule) {
    case WIDTH_IS_STORED:
        if (change->has_new_pixels || !change->old)
            widths.width = min_int(change->width, cell_width);
        if (has_pixels)
            widths.left = max_int(change->left, bounds.right - widths.width);
        break;
    case WIDTH_REACHES_ADVANCE:
        widths.left = clamp_int(change->left, change->advance - cell_width, change->advance);
        widths.width = change->advance - widths.left;
        break;
    case WIDTH_IS_CELL:
        widths.left = min_int(
            has_pixels ? max_int(change->left, bounds.right - cell_width) : change->left, 0);
        widths.width = cell_width;
        break;
    }
    return widths;
}

static void note_old_glyphs(struct planning *planning)
{
    struct cell_plan *plan = planning->plan;
    const struct font *font = &planning->rebuild->document->font;
    for (uint32_t index = 0; index < NO_GLYPH; index++)
        plan->cells[index] =
            (struct planned_cell){.widths = planning->rules->default_widths, .old_index = index};
    for (const struct glyph *old = font->glyphs; old < font->glyphs + font->glyph_count; old++) {
        struct planned_cell *cell = &plan->cells[old->index];
        cell->widths =
            (struct widths){.left = old->left, .width = old->width, .advance = old->advance};
        cell->user_count++;
        if (!old->is_blank)
            plan->cell_count = (uint32_t)max_u64(plan->cell_count, old->index + 1);
    }
    plan->widths_end = planning->rules->widths_end;
    planning->next_free = (uint32_t)max_u64(plan->cell_count, planning->rules->first_new_index);
}

/* An index that has no cell yet may still be some code's, or the fallback. */
static bool take_new_cell(struct planning *planning, const struct glyph_change *change,
                          uint32_t *index)
{
    struct cell_plan *plan = planning->plan;
    uint32_t fallback = planning->rebuild->document->font.fallback_index;
    while (planning->next_free < NO_GLYPH &&
           (plan->cells[planning->next_free].user_count > 0 || planning->next_free == fallback))
        planning->next_free++;
    if (planning->next_free == NO_GLYPH)
        return refuse_glyph(planning->rebuild, change,
                            "glyph %04X is one more than the limit of %d glyphs; add fewer, or "
                            "replace some that the text does not need",
                            change->code, NO_GLYPH);
    *index = planning->next_free++;
    plan->cell_count = *index + 1;
    plan->mappings[plan->mapping_count++] =
        (struct code_entry){.code = change->code, .index = *index};
    return true;
}

/* Of several edited codes that share a cell, the last keeps it. */
static bool keeps_cell(struct cell_plan *plan, const struct glyph *old)
{
    if (!old || old->is_blank || old->is_unreachable)
        return false;
    struct planned_cell *cell = &plan->cells[old->index];
    if (cell->user_count == 1)
        return true;
    cell->user_count--;
    return false;
}

static bool place_glyph(struct planning *planning, const struct glyph_change *change)
{
    struct cell_plan *plan = planning->plan;
    struct widths widths = choose_widths(planning, change);
    bool is_whole_cell = planning->rules->width_rule == WIDTH_IS_CELL;
    if (!check_metric(planning->rebuild, change, "left", widths.left,
                      is_whole_cell ? -UINT8_MAX : INT8_MIN, INT8_MAX))
        return false;
    bool stays = keeps_cell(plan, change->old);
    uint32_t index = stays ? change->old->index : 0;
    if (!stays && !take_new_cell(planning, change, &index))
        return false;
    plan->cells[index] = (struct planned_cell){
        .widths = widths,
        .old_index = index,
        .user_count = 1,
        .change = change,
        .is_drawn = !stays || change->has_new_pixels || change->top != 0 ||
                    widths.left != change->left || widths.width != change->width,
    };
    plan->widths_end = (uint32_t)max_u64(plan->widths_end, index + 1);
    return true;
}

bool cell_plan_make(struct cell_plan *plan, struct font_rebuild *rebuild,
                    const struct cell_rules *rules)
{
    const struct font_change *change = rebuild->change;
    *plan = (struct cell_plan){
        .cells = calloc(NO_GLYPH, sizeof *plan->cells),
        .mappings = calloc(change->glyph_count + 1, sizeof *plan->mappings),
    };
    if (!plan->cells || !plan->mappings)
        return fail_memory(rebuild->error);
    struct planning planning = {.plan = plan, .rebuild = rebuild, .rules = rules};
    note_old_glyphs(&planning);
    bool ok = check_last_code(rebuild, rules->last_code) && size_cells(&planning);
    for (uint32_t i = 0; ok && i < change->glyph_count; i++)
        ok = place_glyph(&planning, &change->glyphs[i]);
    return ok;
}

void cell_plan_destroy(struct cell_plan *plan)
{
    free(plan->cells);
    free(plan->mappings);
    free(plan->new_indices);
}

bool cell_plan_picture(const struct cell_plan *plan, uint32_t index, struct image *picture,
                       struct error *error)
{
    const struct planned_cell *cell = &plan->cells[index];
    struct box frame = {
        .left = cell->widths.left,
        .top = -plan->rows_on_top,
        .right = cell->widths.left + min_int(cell->widths.width, plan->cell_width),
        .bottom = plan->cell_height - plan->rows_on_top,
    };
    return glyph_change_frame(cell->change, frame, picture, error);
}
