/*
 * Rebuilds the DS file system, and the two archives that are little more than it.
 * The layout is in docs/layouts/nintendo-archives.md.
 */
#include "formats/nintendo/nitro.h"

enum {
    WORD = 4,
    EXTENT_END = 4,
    NARC_FILE_SIZE = 8,
    NARC_BLOCK_SIZE = 4,
    MOST_COMMON_ALIGNMENT = 0x20
};

size_t nitro_add_members(struct relayout *layout, const struct nitro_tables *tables)
{
    if (layout->archive->count != tables->file_count)
        fail_unsupported(layout->error, tables->names_at,
                         "a file has several names, which would all change together; repack the "
                         "archive with another tool first");
    return relayout_add_members(layout);
}

void nitro_put_extents(struct relayout *layout, const struct nitro_tables *tables, size_t first)
{
    for (uint32_t i = 0; i < layout->archive->count; i++) {
        const struct slot *slot = relayout_slot(layout, first + i);
        uint64_t start = slot->new_offset - tables->origin;
        relayout_put(layout, slot->record, 4, start);
        relayout_put(layout, slot->record + EXTENT_END, 4, start + slot->new_size);
    }
}

static void align_as_before(struct relayout *layout)
{
    layout->fill = 0xFF;
    layout->unit = WORD;
    layout->most_alignment = relayout_common_alignment(layout, MOST_COMMON_ALIGNMENT);
}

static void describe_narc(struct relayout *layout)
{
    struct narc narc;
    if (!narc_read_blocks(&layout->in, &narc))
        return;
    layout->origin = narc.tables.origin;
    align_as_before(layout);
    relayout_hold_head(layout, narc.tables.origin);
    size_t first = nitro_add_members(layout, &narc.tables);
    relayout_follow_end(layout, narc.data_block_at + NARC_BLOCK_SIZE, narc.data_block_at);
    relayout_follow_end(layout, NARC_FILE_SIZE, 0);
    if (relayout_place(layout))
        nitro_put_extents(layout, &narc.tables, first);
}

bool narc_rebuild(struct archive_rebuild *rebuild)
{
    return relayout_rebuild(rebuild, describe_narc);
}

static void describe_utility(struct relayout *layout)
{
    struct nitro_tables tables = nitro_read_pointers(&layout->in);
    align_as_before(layout);
    relayout_hold_head(layout, tables.extents_at + (uint64_t)tables.file_count * NITRO_EXTENT_SIZE);
    size_t first = nitro_add_members(layout, &tables);
    if (relayout_place(layout))
        nitro_put_extents(layout, &tables, first);
}

bool utility_rebuild(struct archive_rebuild *rebuild)
{
    return relayout_rebuild(rebuild, describe_utility);
}
