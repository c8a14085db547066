/* Goes through an archive's slots in the order of the file, and writes each out where it fits. */
#include <stdlib.h>

#include "formats/rebuild/relayout.h"

struct mover {
    struct relayout *layout;
    struct patchwork out;
    uint64_t done;       /* the original has been dealt with up to here */
    bool follows_change; /* what comes next is the padding of a member that has changed */
};

/* Slots that overlap, and so move as one. */
struct cluster {
    struct slot **slots;
    size_t count;
    uint64_t start;
    uint64_t end;
    uint64_t alignment;
    bool is_kept; /* something unchanged needs its bytes */
};

/* At one offset empty slots come first, as they end what lies before. */
static int compare_slots(const void *first, const void *second)
{
    const struct slot *a = *(struct slot *const *)first;
    const struct slot *b = *(struct slot *const *)second;
    if (a->offset != b->offset)
        return compare_u64(a->offset, b->offset);
    if ((a->size > 0) != (b->size > 0))
        return a->size > 0 ? 1 : -1;
    return (a > b) - (a < b);
}

static struct cluster gather(struct slot **slots, size_t most)
{
    struct cluster cluster = {
        .slots = slots, .start = slots[0]->offset, .end = slots[0]->offset, .alignment = 1};
    do {
        const struct slot *slot = slots[cluster.count++];
        cluster.end = max_u64(cluster.end, slot->offset + slot->size);
        cluster.alignment = max_u64(cluster.alignment, slot->alignment);
        cluster.is_kept |= !slot->change && slot->size > 0;
    } while (cluster.count < most && slots[cluster.count]->offset < cluster.end);
    return cluster;
}

/* What the output lacks to be aligned as `offset` is. Alignments are powers of two. */
static uint64_t padding_for(const struct mover *mover, uint64_t offset, uint64_t alignment)
{
    return (offset - mover->out.size) & (alignment - 1);
}

static void copy_up_to(struct mover *mover, uint64_t end)
{
    patchwork_append_range(&mover->out, mover->layout->in.source, mover->done, end - mover->done);
    mover->done = end;
}

/* Old padding gives way to new. Other bytes of a gap stay just before the same member. */
static void cross_gap(struct mover *mover, uint64_t end, uint64_t alignment)
{
    bool is_in_step = padding_for(mover, mover->done, alignment) == 0;
    uint64_t gap = end - mover->done;
    if ((mover->follows_change || !is_in_step) && gap > 0 && gap < alignment &&
        reader_is_padding(&mover->layout->in, mover->done, end))
        mover->done = end;
    patchwork_append_fill(&mover->out, mover->layout->fill,
                          padding_for(mover, mover->done, alignment));
    copy_up_to(mover, end);
    mover->follows_change = false;
}

static void pad_to(struct mover *mover, uint64_t alignment)
{
    const struct relayout *layout = mover->layout;
    patchwork_append_fill(&mover->out, layout->fill, padding_for(mover, layout->origin, alignment));
}

static void write_change(struct mover *mover, struct slot *slot)
{
    const struct relayout *layout = mover->layout;
    struct source *stored = slot->change->stored;
    uint64_t unit = max_u64(layout->unit, slot->change->is_font ? layout->font_unit : 1);
    /* A member that fits its old place exactly keeps it, and the padding after it. */
    bool is_in_place = stored->size == slot->size && mover->out.size == slot->offset;
    if (!is_in_place)
        pad_to(mover, max_u64(unit, slot->alignment));
    slot->new_offset = mover->out.size;
    patchwork_append_range(&mover->out, stored, 0, stored->size);
    if (layout->sizes_include_padding && !is_in_place)
        pad_to(mover, layout->unit);
    slot->new_size = mover->out.size - slot->new_offset;
    mover->follows_change = !is_in_place;
}

static void write_cluster(struct mover *mover, const struct cluster *cluster)
{
    cross_gap(mover, cluster->start, cluster->alignment);
    uint64_t new_start = mover->out.size;
    if (cluster->is_kept)
        copy_up_to(mover, cluster->end);
    mover->done = cluster->end;
    for (size_t i = 0; i < cluster->count; i++) {
        struct slot *slot = cluster->slots[i];
        slot->new_size = slot->size;
        if (slot->change)
            write_change(mover, slot);
        else if (cluster->is_kept)
            slot->new_offset = new_start + (slot->offset - cluster->start);
        else
            slot->new_offset = mover->out.size;
    }
}

static void write_end(struct mover *mover)
{
    const struct relayout *layout = mover->layout;
    bool was_padded = (layout->in.size - layout->origin) % layout->unit == 0;
    cross_gap(mover, layout->in.size, mover->follows_change && was_padded ? layout->unit : 1);
}

struct source *relayout_move_slots(struct relayout *layout)
{
    size_t count = layout->slots.count;
    struct slot **order = allocate(count, sizeof(struct slot *), layout->error);
    if (!order)
        return NULL;
    for (size_t i = 0; i < count; i++)
        order[i] = relayout_slot(layout, i);
    qsort(order, count, sizeof(struct slot *), compare_slots);
    struct mover mover = {.layout = layout};
    size_t next = 0;
    while (next < count && order[next]->offset <= layout->in.size) {
        struct cluster cluster = gather(order + next, count - next);
        write_cluster(&mover, &cluster);
        next += cluster.count;
    }
    write_end(&mover);
    /* Only empty members can lie beyond the end. */
    for (; next < count; next++)
        order[next]->new_offset = mover.out.size;
    free(order);
    return patchwork_finish(&mover.out, layout->error);
}
