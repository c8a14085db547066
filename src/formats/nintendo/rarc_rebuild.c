/*
 * Rebuilds a RARC. Its data is in three parts: one that is loaded into main memory, one for audio
 * memory, and one that stays on the disc. The header has the size of each.
 * The layout is in docs/layouts/nintendo-archives.md.
 */
#include "formats/nintendo/rarc.h"
#include "formats/rebuild/relayout.h"

enum {
    FILE_SIZE = 4,
    PART_SIZES = 0x14,
    PART_COUNT = 3,
    ENTRY_OFFSET = 8,
    ENTRY_FILE_SIZE = 12,
    DMA_ALIGNMENT = 0x20
};

/* The game unpacks a member by its flags, so they must say what the new bytes are. */
static void put_packing(struct relayout *layout, const struct slot *slot)
{
    uint64_t field = relayout_get(layout, slot->record + RARC_ENTRY_FLAGS, 4);
    if (!(field >> 24 & RARC_PACKED))
        return;
    struct reader in;
    reader_init(&in, slot->change->stored, layout->error);
    field &= ~((uint64_t)(RARC_PACKED | RARC_YAZ0) << 24);
    if (reader_has_tag(&in, 0, "Yaz0"))
        field |= (uint64_t)(RARC_PACKED | RARC_YAZ0) << 24;
    else if (reader_has_tag(&in, 0, "Yay0"))
        field |= (uint64_t)RARC_PACKED << 24;
    relayout_put(layout, slot->record + RARC_ENTRY_FLAGS, 4, field);
}

/* An empty member lies anywhere, so once it is filled it may not be in the part that it names. */
static void check_part(struct relayout *layout, const struct slot *slot, const size_t *part_ends)
{
    uint64_t flags = relayout_get(layout, slot->record + RARC_ENTRY_FLAGS, 4) >> 24;
    size_t named = flags & RARC_ON_DISC ? 2 : (flags & RARC_IN_AUDIO_MEMORY) != 0;
    size_t found = 0;
    while (found < 2 && slot->new_offset >= relayout_slot(layout, part_ends[found])->new_offset)
        found++;
    if (slot->size > 0 || slot->new_size == 0 || found == named || !relayout_ok(layout))
        return;
    layout->rebuild->refused_member = slot->change;
    fail_unsupported(layout->error, NO_OFFSET,
                     "this empty member has no place in the part of the archive that the game "
                     "loads it from; fill it with another tool first");
}

static void describe(struct relayout *layout)
{
    layout->in.big_endian = reader_has_tag(&layout->in, 0, "RARC");
    layout->unit = DMA_ALIGNMENT;
    uint64_t data_at = RARC_ORIGIN + relayout_get(layout, RARC_DATA_POINTER, 4);
    relayout_hold_head(layout, data_at);
    size_t first = relayout_add_members(layout);
    size_t part_ends[PART_COUNT];
    uint64_t end = data_at;
    for (size_t i = 0; i < PART_COUNT; i++) {
        end += relayout_get(layout, PART_SIZES + 4 * i, 4);
        part_ends[i] = relayout_add_mark(layout, min_u64(end, layout->in.size));
    }
    relayout_follow_end(layout, RARC_DATA_SIZE, data_at);
    relayout_follow_end(layout, FILE_SIZE, 0);
    if (!relayout_place(layout))
        return;
    uint64_t start = data_at;
    for (size_t i = 0; i < PART_COUNT; i++, start = end) {
        end = max_u64(start, relayout_slot(layout, part_ends[i])->new_offset);
        relayout_put(layout, PART_SIZES + 4 * i, 4, end - start);
    }
    for (uint32_t i = 0; i < layout->archive->count; i++) {
        const struct slot *slot = relayout_slot(layout, first + i);
        relayout_put(layout, slot->record + ENTRY_OFFSET, 4, slot->new_offset - data_at);
        relayout_put(layout, slot->record + ENTRY_FILE_SIZE, 4, slot->new_size);
        if (slot->change) {
            put_packing(layout, slot);
            check_part(layout, slot, part_ends);
        }
    }
}

bool rarc_rebuild(struct archive_rebuild *rebuild)
{
    return relayout_rebuild(rebuild, describe);
}
