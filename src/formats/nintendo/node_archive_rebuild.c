/*
 * Rebuilds a U8 or a DARC. Only the offsets and sizes in the nodes change.
 * The layout is in docs/layouts/nintendo-archives.md.
 */
#include "formats/nintendo/node_table.h"
#include "formats/rebuild/relayout.h"

enum {
    TABLE_SIZE = 4, /* these two count from the table's pointer */
    DATA_POINTER = 8,
    NODE_OFFSET = 4,
    NODE_FILE_SIZE = 8,
    DARC_FILE_SIZE = 0x0C,
    MEMBER_ALIGNMENT = 0x20,
    DARC_TEXTURE_ALIGNMENT = 0x80,
    MOST_ALIGNMENT = 0x2000
};

/* Both headers have the table's offset, its size and the data's offset, in a row. */
static size_t add_nodes(struct relayout *layout, uint64_t pointer_at)
{
    layout->unit = MEMBER_ALIGNMENT;
    layout->most_alignment = MOST_ALIGNMENT;
    uint64_t table_end =
        relayout_get(layout, pointer_at, 4) + relayout_get(layout, pointer_at + TABLE_SIZE, 4);
    relayout_hold_head(layout,
                       max_u64(table_end, relayout_get(layout, pointer_at + DATA_POINTER, 4)));
    return relayout_add_members(layout);
}

static void place_nodes(struct relayout *layout, size_t first)
{
    if (!relayout_place(layout))
        return;
    for (uint32_t i = 0; i < layout->archive->count; i++) {
        const struct slot *slot = relayout_slot(layout, first + i);
        relayout_put(layout, slot->record + NODE_OFFSET, 4, slot->new_offset);
        relayout_put(layout, slot->record + NODE_FILE_SIZE, 4, slot->new_size);
    }
}

static void describe_u8(struct relayout *layout)
{
    layout->in.big_endian = true;
    place_nodes(layout, add_nodes(layout, U8_TABLE_POINTER));
}

bool u8_rebuild(struct archive_rebuild *rebuild)
{
    return relayout_rebuild(rebuild, describe_u8);
}

static void describe_darc(struct relayout *layout)
{
    reader_take_byte_order(&layout->in, DARC_ORDER_MARK);
    layout->font_unit = DARC_TEXTURE_ALIGNMENT;
    size_t first = add_nodes(layout, DARC_TABLE_POINTER);
    relayout_follow_end(layout, DARC_FILE_SIZE, 0);
    uint64_t stated_size = relayout_get(layout, DARC_FILE_SIZE, 4);
    if (stated_size >= layout->members_end && stated_size < layout->in.size)
        add_grave_warning(layout->rebuild->warnings,
                          "the %ju bytes behind the archive are kept as they were; if they are a "
                          "signature, the console will reject it",
                          (uintmax_t)(layout->in.size - stated_size));
    place_nodes(layout, first);
}

bool darc_rebuild(struct archive_rebuild *rebuild)
{
    return relayout_rebuild(rebuild, describe_darc);
}
