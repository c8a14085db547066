/*
 * Rebuilds a Westwood PAK. A member ends where the next starts, so there is no padding.
 * The layout is in docs/layouts/westwood.md.
 */
#include "formats/rebuild/relayout.h"
#include "formats/westwood/pak.h"

/* The directory may end with the offset of the data's end, with a 0, or with nothing. */
static void put_ending(struct relayout *layout, const struct slot *last, uint64_t data_start)
{
    reader_seek(&layout->in, last->record + 4); /* to the last name, which is skipped */
    while (read_u8(&layout->in) != 0)
        continue;
    uint64_t field = layout->in.position;
    uint64_t end = field + 4 <= data_start ? relayout_get(layout, field, 4) : 0;
    /* The last member may run on to the end of the file, past the end that is stated. */
    uint64_t unstated = last->change ? 0 : bytes_before(last->offset + last->size, end, last->size);
    if (end != 0)
        relayout_put(layout, field, 4, last->new_offset + last->new_size - unstated);
}

static void describe(struct relayout *layout)
{
    uint64_t data_start = layout->archive->members[0].offset;
    const uint8_t *directory = relayout_hold_head(layout, data_start);
    size_t first = relayout_add_members(layout);
    if (!relayout_place(layout))
        return;
    layout->in.big_endian = westwood_pak_is_big_endian(directory, layout->in.size);
    if (westwood_pak_is_big_endian(directory, layout->placed->size) != layout->in.big_endian) {
        fail_limit(layout->error, NO_OFFSET,
                   "at %ju bytes this big-endian PAK would be taken for a little-endian one; its "
                   "limit is %u, so make the changed members smaller",
                   (uintmax_t)layout->placed->size, load_u32le(directory) - 1);
        relayout_blame_growth(layout);
    }
    for (uint32_t i = 0; i < layout->archive->count; i++) {
        const struct slot *slot = relayout_slot(layout, first + i);
        relayout_put(layout, slot->record, 4, slot->new_offset);
    }
    put_ending(layout, relayout_slot(layout, first + layout->archive->count - 1), data_start);
}

bool westwood_pak_rebuild(struct archive_rebuild *rebuild)
{
    return relayout_rebuild(rebuild, describe);
}
