/*
 * Rebuilds a flat Retro PAK. The game takes the nearest copy of a resource, so all are replaced.
 * The layout is in docs/layouts/retro.md.
 */
#include <stdlib.h>

#include "base/limits.h"
#include "formats/rebuild/relayout.h"
#include "formats/retro/pak.h"

/* The game keeps both in units of 32 bytes, in fields of 23 and 17 bits. */
#define OFFSET_LIMIT (256 * MIB)
#define SIZE_LIMIT (4 * MIB)

enum {
    UNIT = 32,
    ROW_TYPE = 4,
    ROW_ID = 8
};

/* The last two fields of a row, counted back from its end. */
enum {
    OFFSET_FROM_END = 4,
    SIZE_FROM_END = 8
};

struct resource_table {
    uint64_t at;
    uint64_t count;
    unsigned id_size;
    unsigned row_size; /* it ends with the size and the offset */
};

struct resource {
    uint64_t type;
    uint64_t id;
    const struct member_change *change;
};

static int compare_resources(const void *first, const void *second)
{
    const struct resource *a = first;
    const struct resource *b = second;
    return a->id != b->id ? compare_u64(a->id, b->id) : compare_u64(a->type, b->type);
}

static struct resource read_resource(struct relayout *layout, struct resource_table table,
                                     uint64_t row)
{
    return (struct resource){.type = relayout_get(layout, row + ROW_TYPE, 4),
                             .id = relayout_get(layout, row + ROW_ID, table.id_size)};
}

/* The document has no members for the copies, so this goes by the table. */
static void add_rows(struct relayout *layout, struct resource_table table)
{
    const struct archive_rebuild *rebuild = layout->rebuild;
    struct resource *changed = allocate(rebuild->change_count + 1, sizeof *changed, layout->error);
    if (!changed)
        return;
    for (uint32_t i = 0; i < rebuild->change_count; i++) {
        const struct member_change *change = &rebuild->changes[i];
        changed[i] = read_resource(layout, table, layout->archive->members[change->member].record);
        changed[i].change = change;
    }
    qsort(changed, rebuild->change_count, sizeof *changed, compare_resources);
    for (uint64_t i = 0; i < table.count && relayout_ok(layout); i++) {
        struct slot slot = {.record = table.at + i * table.row_size};
        struct resource resource = read_resource(layout, table, slot.record);
        const struct resource *found =
            bsearch(&resource, changed, rebuild->change_count, sizeof *found, compare_resources);
        slot.size = relayout_get(layout, slot.record + table.row_size - SIZE_FROM_END, 4);
        slot.offset = relayout_get(layout, slot.record + table.row_size - OFFSET_FROM_END, 4);
        slot.change = found ? found->change : NULL;
        relayout_add(layout, slot);
        if (slot.size > 0)
            layout->members_end = max_u64(layout->members_end, slot.offset + slot.size);
    }
    free(changed);
}

static void put_row(struct relayout *layout, struct resource_table table, const struct slot *slot)
{
    if (slot->change && slot->new_size >= SIZE_LIMIT) {
        layout->rebuild->refused_member = slot->change;
        fail_limit(layout->error, NO_OFFSET,
                   "the resource would take %ju bytes, and the game's limit is below 4 MiB; make "
                   "it smaller",
                   (uintmax_t)slot->new_size);
    } else if (slot->new_offset >= OFFSET_LIMIT && slot->offset < OFFSET_LIMIT) {
        relayout_blame_growth(layout);
        fail_limit(layout->error, NO_OFFSET,
                   "a resource would start at byte %ju, and the game's limit is below 256 MiB; "
                   "make the changed resources smaller",
                   (uintmax_t)slot->new_offset);
    }
    if (slot->change)
        relayout_put(layout, slot->record, 4,
                     layout->archive->members[slot->change->member].codec &&
                         !slot->change->is_plain);
    relayout_put(layout, slot->record + table.row_size - SIZE_FROM_END, 4, slot->new_size);
    relayout_put(layout, slot->record + table.row_size - OFFSET_FROM_END, 4, slot->new_offset);
}

static void describe(struct relayout *layout)
{
    layout->in.big_endian = true;
    layout->unit = UNIT;
    layout->fill = 0xFF;
    layout->sizes_include_padding = true;
    const struct member *first = &layout->archive->members[0];
    struct resource_table table = {.at = first->record,
                                   .count = relayout_get(layout, first->record - 4, 4),
                                   .id_size = (unsigned)strlen(first->id) / 2};
    table.row_size = 16 + table.id_size;
    relayout_hold_head(layout, table.at + table.count * table.row_size);
    size_t first_row = layout->slots.count;
    add_rows(layout, table);
    if (!relayout_place(layout))
        return;
    for (size_t i = 0; i < table.count && relayout_ok(layout); i++)
        put_row(layout, table, relayout_slot(layout, first_row + i));
}

bool retro_pak_rebuild(struct archive_rebuild *rebuild)
{
    struct reader in;
    reader_init(&in, rebuild->document->source, rebuild->error);
    if (!retro_pak_is_sectioned(&in))
        return relayout_rebuild(rebuild, describe);
    fail_unsupported(rebuild->error, NO_OFFSET,
                     "a sectioned PAK (Prime 3, Donkey Kong Country Returns) is not rebuilt; "
                     "build from the extracted resources, and repack them with PakTool");
    error_blame(rebuild->error, rebuild->document->format);
    return false;
}
