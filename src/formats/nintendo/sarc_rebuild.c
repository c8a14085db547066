/*
 * Rebuilds a SARC. Games use its members where they lie, so alignment matters.
 * The layout is in docs/layouts/nintendo-archives.md.
 */
#include "formats/nintendo/sarc.h"
#include "formats/rebuild/relayout.h"

enum {
    FILE_SIZE = 8,
    ENTRY_START = 8,
    ENTRY_END = 12,
    MOST_MEMBERS = 0x3FFF,
    TEXTURE_ALIGNMENT = 0x2000,
    RESOURCE_UNIT = 32
};

static void check_table(struct relayout *layout)
{
    const struct archive *archive = layout->archive;
    if (archive->count > MOST_MEMBERS)
        fail_limit(layout->error, NO_OFFSET,
                   "it has %u members, and the games' limit is %d; split it with another tool",
                   archive->count, MOST_MEMBERS);
    uint64_t previous = 0;
    for (uint32_t i = 0; i < archive->count; i++) {
        uint64_t hash = relayout_get(layout, archive->members[i].record, 4);
        if (hash < previous) {
            add_warning(layout->rebuild->warnings,
                        "the archive's table was not sorted by hash, and still is not; a game "
                        "may miss some of its members");
            return;
        }
        previous = hash;
    }
}

/* No 3DS game is known to have a resource size table. */
static bool is_for_3ds(const struct archive *archive)
{
    for (uint32_t i = 0; i < archive->count; i++)
        if (strcasestr(archive->members[i].name, ".bcfnt") ||
            strcasestr(archive->members[i].name, ".bcl"))
            return true;
    return false;
}

static void describe(struct relayout *layout)
{
    reader_take_byte_order(&layout->in, SARC_ORDER_MARK);
    check_table(layout);
    layout->unit = 4;
    layout->font_unit = layout->most_alignment = TEXTURE_ALIGNMENT;
    uint64_t data_at = relayout_get(layout, SARC_DATA_POINTER, 4);
    relayout_hold_head(layout, data_at);
    size_t first = relayout_add_members(layout);
    relayout_follow_end(layout, FILE_SIZE, 0);
    if (!relayout_place(layout))
        return;
    for (uint32_t i = 0; i < layout->archive->count; i++) {
        const struct slot *slot = relayout_slot(layout, first + i);
        uint64_t start = slot->new_offset - data_at;
        relayout_put(layout, slot->record + ENTRY_START, 4, start);
        relayout_put(layout, slot->record + ENTRY_END, 4, start + slot->new_size);
    }
    if (layout->placed->size > layout->in.size && !is_for_3ds(layout->archive))
        add_grave_warning(
            layout->rebuild->warnings,
            "if the game has a resource size table (Breath of the Wild, Tears of the "
            "Kingdom, New Horizons), add %ju to this archive's entry",
            (uintmax_t)round_up(layout->placed->size - layout->in.size, RESOURCE_UNIT));
}

bool sarc_rebuild(struct archive_rebuild *rebuild)
{
    return relayout_rebuild(rebuild, describe);
}
