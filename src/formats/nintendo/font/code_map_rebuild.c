/*
 * Puts each new code into the first CMAP or MAP1 block that covers it.
 * The layout is in docs/layouts/nintendo-fonts.md.
 */
#include "formats/nintendo/font/code_map_rebuild.h"

#include <stdlib.h>

#include "base/store.h"

struct planning {
    struct code_plan *plan;
    struct font_rebuild *rebuild;
    const struct cell_plan *cells;
    struct code_entry *old_entries; /* by arrival */
    bool *is_placed;                /* for each of the new mappings */
    struct code_entry *free_entries;
};

static int compare_codes(const void *first, const void *second)
{
    const struct code_entry *a = first;
    const struct code_entry *b = second;
    return compare_u64(a->code, b->code);
}

static int compare_entries(const void *first, const void *second)
{
    const struct code_entry *a = first;
    const struct code_entry *b = second;
    return a->code != b->code ? compare_u64(a->code, b->code) : compare_u64(a->index, b->index);
}

/* Whether an old entry gives way. One that an earlier block hides is left as it is. */
static bool is_replaced(const struct planning *planning, const struct code_entry *old)
{
    const struct cell_plan *cells = planning->cells;
    const struct code_entry *mapping =
        bsearch(old, cells->mappings, cells->mapping_count, sizeof *old, compare_codes);
    return mapping && !planning->is_placed[mapping - cells->mappings];
}

/* Of a code that a block lists twice, only the entry that the game finds stays. */
static uint32_t drop_repeats(const struct planning *planning, struct code_entry *entries,
                             uint32_t count)
{
    uint32_t kept = 0;
    for (uint32_t i = 0; i < count; i++) {
        if (kept == 0 || entries[kept - 1].code != entries[i].code) {
            entries[kept++] = entries[i];
            continue;
        }
        const struct glyph *drawn =
            font_find_code(&planning->rebuild->document->font, entries[i].code);
        if (drawn && cell_plan_index_of(planning->cells, drawn->index) == entries[i].index)
            entries[kept - 1] = entries[i];
    }
    return kept;
}

static bool plan_block(struct planning *planning, struct code_block block)
{
    const struct cell_plan *cells = planning->cells;
    const struct code_entry *old = planning->old_entries + block.first_entry;
    struct code_entry *entries = planning->free_entries;
    uint32_t count = 0;
    bool is_sorted = true;
    for (uint32_t i = 0; i < block.entry_count; i++) {
        is_sorted &= i == 0 || old[i - 1].code < old[i].code;
        if (!is_replaced(planning, &old[i]))
            entries[count++] = old[i];
    }
    bool is_changed = !is_sorted || count < block.entry_count;
    if (block.method == CODES_DIRECT && block.entry_count > 0) {
        block.base = old[0].index;
        is_changed |= cells->new_indices &&
                      old[block.entry_count - 1].index - block.base != block.entry_count - 1;
    }
    for (uint32_t i = 0; i < cells->mapping_count && cells->mappings[i].code <= block.last; i++) {
        if (cells->mappings[i].code >= block.first && !planning->is_placed[i]) {
            entries[count++] = cells->mappings[i];
            planning->is_placed[i] = true;
            is_changed = true;
        }
    }
    if (!is_sorted)
        add_warning(planning->rebuild->warnings,
                    "its codes were out of order or repeated, which the game's search does not "
                    "allow; they are now sorted");
    if (is_changed) {
        qsort(entries, count, sizeof *entries, compare_entries);
        count = drop_repeats(planning, entries, count);
        block.method = block.method == CODES_TABLE ? CODES_TABLE : CODES_PAIRS;
    }
    block.entry_count = count;
    planning->free_entries += count;
    struct code_plan *plan = planning->plan;
    plan->blocks[plan->block_count++] =
        (struct planned_codes){.block = block, .is_changed = is_changed, .entries = entries};
    return block.method != CODES_PAIRS || count <= UINT16_MAX ||
           refuse_glyph(planning->rebuild, NULL,
                        "a block would map %u codes, above the limit of %d; add fewer glyphs",
                        count, UINT16_MAX);
}

static bool plan_last_block(struct planning *planning)
{
    struct code_block block = {.first = NO_CODE, .method = CODES_PAIRS};
    for (uint32_t i = 0; i < planning->cells->mapping_count; i++) {
        if (!planning->is_placed[i]) {
            block.last = planning->cells->mappings[i].code;
            block.first = (uint32_t)min_u64(block.first, block.last);
        }
    }
    return block.first == NO_CODE || plan_block(planning, block);
}

bool code_plan_make(struct code_plan *plan, struct font_rebuild *rebuild,
                    const struct code_map *old, const struct cell_plan *cells)
{
    const struct font *font = &rebuild->document->font;
    struct error *error = rebuild->error;
    *plan = (struct code_plan){0};
    struct arena *arena = &plan->arena;
    plan->blocks = arena_array(arena, old->block_count + 1, sizeof *plan->blocks, error);
    struct planning planning = {
        .plan = plan,
        .rebuild = rebuild,
        .cells = cells,
        .old_entries = arena_array(arena, font->glyph_count, sizeof(struct code_entry), error),
        .is_placed = arena_array(arena, cells->mapping_count, sizeof(bool), error),
        .free_entries = arena_array(arena, font->glyph_count + cells->mapping_count,
                                    sizeof(struct code_entry), error),
    };
    if (!plan->blocks || !planning.old_entries || !planning.is_placed || !planning.free_entries)
        return false;
    for (const struct glyph *glyph = font->glyphs; glyph < font->glyphs + font->glyph_count;
         glyph++)
        planning.old_entries[glyph->arrival] = (struct code_entry){
            .code = glyph->code, .index = cell_plan_index_of(cells, glyph->index)};
    for (uint32_t i = 0; i < old->block_count; i++)
        if (!plan_block(&planning, old->blocks[i]))
            return false;
    return plan_last_block(&planning);
}

void code_plan_destroy(struct code_plan *plan)
{
    arena_free(&plan->arena);
}

void append_code_entries(struct buffer *out, const struct planned_codes *codes, unsigned code_size,
                         bool big_endian)
{
    const struct code_block *block = &codes->block;
    const struct code_entry *entry = codes->entries;
    const struct code_entry *end = entry + block->entry_count;
    if (block->method == CODES_TABLE) {
        for (uint64_t code = block->first; code <= block->last; code++) {
            bool is_mapped = entry < end && entry->code == code;
            buffer_append_uint(out, 2, is_mapped ? entry++->index : NO_GLYPH, big_endian);
        }
    } else if (block->method == CODES_PAIRS) {
        for (; entry < end; entry++) {
            buffer_append_uint(out, code_size, entry->code, big_endian);
            buffer_append_uint(out, 2, entry->index, big_endian);
            buffer_append_zeros(out, code_size - 2);
        }
    }
}
