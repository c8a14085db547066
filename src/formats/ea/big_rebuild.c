/*
 * Rebuilds a BIG. The directory keeps its size and its trailer, as no name changes.
 * The layout is in docs/layouts/ea.md.
 */
#include "formats/ea/big.h"
#include "formats/rebuild/relayout.h"

enum {
    FILE_SIZE = 4,
    DIRECTORY_SIZE_AT = 12,
    SMALL_DIRECTORY_SIZE_AT = 2, /* in C0FB, where it leaves out the first 4 bytes */
    MOST_ALIGNMENT = 0x800       /* a sector of a disc */
};

static uint64_t find_directory_end(struct relayout *layout, bool is_small)
{
    const struct member *last = &layout->archive->members[layout->archive->count - 1];
    uint64_t stated = is_small ? relayout_get(layout, SMALL_DIRECTORY_SIZE_AT, 2) + 4
                               : relayout_get(layout, DIRECTORY_SIZE_AT, 4);
    reader_seek(&layout->in, last->record + (is_small ? 2 * BIG_SMALL_FIELD : 8));
    while (read_u8(&layout->in) != 0)
        continue;
    return max_u64(stated, layout->in.position);
}

static uint64_t error_of_size(struct relayout *layout, bool big_endian)
{
    layout->in.big_endian = big_endian;
    uint64_t stated = relayout_get(layout, FILE_SIZE, 4);
    return max_u64(stated, layout->in.size) - min_u64(stated, layout->in.size);
}

/* Its byte order varies, and shows only in which reading is nearer to the truth. */
static void follow_file_size(struct relayout *layout)
{
    uint64_t big = error_of_size(layout, true);
    uint64_t little = error_of_size(layout, false);
    layout->in.big_endian = big == little ? !reader_has_tag(&layout->in, 0, "BIG4") : big < little;
    relayout_follow_end(layout, FILE_SIZE, 0);
    layout->in.big_endian = true;
}

static void describe(struct relayout *layout)
{
    bool is_small = reader_has_tag(&layout->in, 0, "\xC0\xFB");
    unsigned field_size = is_small ? BIG_SMALL_FIELD : 4;
    layout->in.big_endian = true;
    layout->unit = relayout_common_alignment(layout, MOST_ALIGNMENT);
    relayout_hold_head(layout, find_directory_end(layout, is_small));
    size_t first = relayout_add_members(layout);
    if (!is_small)
        follow_file_size(layout);
    if (!relayout_place(layout))
        return;
    for (uint32_t i = 0; i < layout->archive->count; i++) {
        const struct slot *slot = relayout_slot(layout, first + i);
        relayout_put(layout, slot->record, field_size, slot->new_offset);
        relayout_put(layout, slot->record + field_size, field_size, slot->new_size);
    }
}

bool big_rebuild(struct archive_rebuild *rebuild)
{
    return relayout_rebuild(rebuild, describe);
}
