#include "formats/rebuild/relayout.h"

#include <stdlib.h>

#include "base/limits.h"
#include "base/source.h"
#include "base/store.h"

struct followed_end {
    size_t slot;
    uint64_t field;
    uint64_t start;
    bool big_endian;
};

static bool refuse_overlap(struct relayout *layout)
{
    return fail_unsupported(layout->error, NO_OFFSET,
                            "a member overlaps the archive's own tables, so it would change with "
                            "them; repack the archive with another tool first");
}

uint64_t relayout_common_alignment(const struct relayout *layout, uint64_t most)
{
    uint64_t bits = 0;
    for (uint32_t i = 0; i < layout->archive->count; i++)
        if (layout->archive->members[i].size > 0)
            bits |= most | (layout->archive->members[i].offset - layout->origin);
    return bits ? bits & -bits : 1;
}

uint8_t *relayout_hold_table(struct relayout *layout, uint64_t offset, uint64_t size)
{
    for (uint32_t i = 0; i < layout->archive->count; i++) {
        const struct member *member = &layout->archive->members[i];
        if (member->size > 0 && member->offset < offset + size &&
            offset < member->offset + member->size)
            refuse_overlap(layout);
    }
    if (size > LIMIT_TABLE_BYTES)
        fail_limit(layout->error, offset, "its tables take more than the limit of %d MiB",
                   (int)(LIMIT_TABLE_BYTES / MIB));
    size_t slot = relayout_add(layout, (struct slot){.offset = offset, .size = size});
    if (!relayout_ok(layout))
        return NULL;
    uint8_t *bytes = source_load(layout->in.source, offset, size, layout->error);
    layout->tables[layout->table_count++] = (struct held_table){.slot = slot, .bytes = bytes};
    return bytes;
}

uint8_t *relayout_hold_head(struct relayout *layout, uint64_t size)
{
    size = min_u64(size, layout->in.size);
    for (uint32_t i = 0; i < layout->archive->count; i++) {
        const struct member *member = &layout->archive->members[i];
        if (member->size > 0) {
            size = min_u64(size, member->offset);
            layout->members_end = max_u64(layout->members_end, member->offset + member->size);
        }
    }
    layout->members_end = max_u64(layout->members_end, size);
    return relayout_hold_table(layout, 0, size);
}

/* An empty member's offset may be anything. */
static bool has_no_place(const struct relayout *layout, const struct slot *slot)
{
    return slot->size == 0 &&
           (slot->offset < relayout_slot(layout, 0)->size || slot->offset > layout->members_end);
}

size_t relayout_add(struct relayout *layout, struct slot slot)
{
    if (!relayout_ok(layout))
        return 0;
    if (slot.change && has_no_place(layout, &slot))
        slot.offset = layout->members_end;
    if (slot.size > 0 && !reader_has(&layout->in, slot.offset, slot.size))
        fail_damaged(layout->error, slot.offset, "%ju bytes here run past the end of the file",
                     (uintmax_t)slot.size);
    if (slot.alignment == 0) {
        uint64_t bits =
            (slot.offset - layout->origin) | max_u64(layout->unit, layout->most_alignment);
        slot.alignment = slot.size > 0 ? bits & -bits : min_u64(bits & -bits, layout->unit);
    }
    array_push(&layout->slots, slot);
    return array_ok(&layout->slots, layout->error) ? layout->slots.count - 1 : 0;
}

size_t relayout_add_members(struct relayout *layout)
{
    const struct archive_rebuild *rebuild = layout->rebuild;
    size_t first = layout->slots.count;
    uint32_t next = 0;
    for (uint32_t i = 0; i < layout->archive->count; i++) {
        const struct member *member = &layout->archive->members[i];
        struct slot slot = {.offset = member->offset, .size = member->size};
        slot.record = member->record;
        if (next < rebuild->change_count && rebuild->changes[next].member == i)
            slot.change = &rebuild->changes[next++];
        relayout_add(layout, slot);
    }
    return first;
}

size_t relayout_add_mark(struct relayout *layout, uint64_t offset)
{
    bool is_aligned = (offset - layout->origin) % layout->unit == 0;
    return relayout_add(
        layout, (struct slot){.offset = offset, .alignment = is_aligned ? layout->unit : 1});
}

void relayout_follow_end(struct relayout *layout, uint64_t field, uint64_t start)
{
    uint64_t end = start + relayout_get(layout, field, 4);
    if (end < layout->members_end || end > layout->in.size)
        end = layout->in.size;
    struct followed_end followed = {.slot = relayout_add_mark(layout, end),
                                    .field = field,
                                    .start = start,
                                    .big_endian = layout->in.big_endian};
    array_push(&layout->ends, followed);
    array_ok(&layout->ends, layout->error);
}

/* Goes through an archive's slots in the order of the file, and writes each out where it fits. */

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

/* Gives each slot its new place, and returns the bytes. */
static struct source *relayout_move_slots(struct relayout *layout)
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

bool relayout_place(struct relayout *layout)
{
    if (!relayout_ok(layout) || !(layout->placed = relayout_move_slots(layout)))
        return false;
    bool big_endian = layout->in.big_endian;
    const struct followed_end *ends = layout->ends.items;
    for (size_t i = 0; i < layout->ends.count; i++) {
        layout->in.big_endian = ends[i].big_endian;
        relayout_put(layout, ends[i].field, 4,
                     relayout_slot(layout, ends[i].slot)->new_offset - ends[i].start);
    }
    layout->in.big_endian = big_endian;
    return relayout_ok(layout);
}

uint64_t relayout_get(struct relayout *layout, uint64_t field, unsigned size)
{
    reader_seek(&layout->in, field);
    uint64_t value = read_uint(&layout->in, size);
    reader_check(&layout->in, "a table");
    return value;
}

void relayout_blame_growth(struct relayout *layout)
{
    uint64_t most = 0;
    for (size_t i = 0; i < layout->slots.count; i++) {
        const struct slot *slot = relayout_slot(layout, i);
        if (slot->change && slot->new_size > slot->size + most) {
            most = slot->new_size - slot->size;
            layout->rebuild->refused_member = slot->change;
        }
    }
}

static uint8_t *find_field(const struct relayout *layout, uint64_t field, unsigned size)
{
    for (size_t i = 0; i < layout->table_count; i++) {
        const struct slot *slot = relayout_slot(layout, layout->tables[i].slot);
        if (field >= slot->offset && field + size <= slot->offset + slot->size)
            return layout->tables[i].bytes + (field - slot->offset);
    }
    return NULL;
}

void relayout_put(struct relayout *layout, uint64_t field, unsigned size, uint64_t value)
{
    if (!relayout_ok(layout))
        return;
    uint8_t *bytes = find_field(layout, field, size);
    uint64_t largest = ((uint64_t)1 << 8 * size) - 1;
    if (!bytes) {
        refuse_overlap(layout);
    } else if (value > largest) {
        fail_limit(layout->error, NO_OFFSET,
                   "an offset or size would be %ju, and the archive's limit is %ju; make the "
                   "changed members smaller",
                   (uintmax_t)value, (uintmax_t)largest);
        relayout_blame_growth(layout);
    } else {
        store_uint(bytes, size, value, layout->in.big_endian);
    }
}

static struct source *lay_tables_over(struct relayout *layout)
{
    struct patchwork work = {0};
    for (size_t i = 0; i < layout->table_count; i++) {
        const struct slot *slot = relayout_slot(layout, layout->tables[i].slot);
        if (slot->new_offset < work.size) {
            patchwork_free(&work);
            fail_damaged(layout->error, slot->offset, "two of its tables overlap");
            return NULL;
        }
        patchwork_append_range(&work, layout->placed, work.size, slot->new_offset - work.size);
        patchwork_append_bytes(&work, layout->tables[i].bytes, slot->size);
    }
    patchwork_append_range(&work, layout->placed, work.size, layout->placed->size - work.size);
    return patchwork_finish(&work, layout->error);
}

static bool is_as_before(const struct archive_rebuild *rebuild, const struct member_change *change)
{
    const struct member *member = &rebuild->document->archive.members[change->member];
    bool is_same = change->stored->size == member->size && !(change->is_plain && member->codec);
    return is_same &&
           source_compare_ranges(rebuild->document->source, member->offset, change->stored, 0,
                                 member->size, &is_same, rebuild->error) &&
           is_same;
}

bool relayout_rebuild(struct archive_rebuild *rebuild, void (*describe)(struct relayout *layout))
{
    uint32_t same = 0;
    while (same < rebuild->change_count && is_as_before(rebuild, &rebuild->changes[same]))
        same++;
    if (same == rebuild->change_count && !rebuild->is_dry_run) {
        rebuild->file = source_retain(rebuild->document->source);
        return true;
    }
    struct relayout layout = {.rebuild = rebuild,
                              .archive = &rebuild->document->archive,
                              .error = rebuild->error,
                              .unit = 1};
    reader_init(&layout.in, rebuild->document->source, rebuild->error);
    describe(&layout);
    rebuild->file = relayout_ok(&layout) ? lay_tables_over(&layout) : NULL;
    for (size_t i = 0; i < layout.table_count; i++)
        free(layout.tables[i].bytes);
    source_release(layout.placed);
    array_free(&layout.slots);
    array_free(&layout.ends);
    if (!rebuild->file)
        error_blame(rebuild->error, rebuild->document->format);
    return rebuild->file;
}
