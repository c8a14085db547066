/*
 * Rebuilds a MIX: a sorted index, encrypted with the key that it had, and a new digest.
 * The layout is in docs/layouts/westwood.md.
 */
#include <nettle/sha1.h>
#include <stdlib.h>

#include "base/interrupt.h"
#include "formats/rebuild/relayout.h"
#include "formats/westwood/mix_index.h"

enum {
    BODY_SIZE = 2,
    ENTRY_OFFSET_AT = 4,
    ENTRY_SIZE_AT = 8,
    MOST_ALIGNMENT = 16,
    HASHED_AT_ONCE = 1 << 18
};

struct index_row {
    int id; /* the games compare them as signed numbers */
    const struct slot *slot;
};

static int compare_rows(const void *first, const void *second)
{
    const struct index_row *a = first;
    const struct index_row *b = second;
    return a->id != b->id ? (a->id > b->id) - (a->id < b->id)
                          : (a->slot > b->slot) - (a->slot < b->slot);
}

static void sort_rows(struct relayout *layout, struct index_row *rows, size_t count)
{
    bool was_sorted = true;
    for (size_t i = 1; i < count; i++)
        was_sorted &= rows[i - 1].id <= rows[i].id;
    if (!was_sorted)
        add_warning(layout->rebuild->warnings,
                    "the index was out of order and is now sorted, so the game may find members "
                    "that it missed before");
    qsort(rows, count, sizeof *rows, compare_rows);
    for (size_t i = 1; i < count; i++)
        if (rows[i - 1].id == rows[i].id && (rows[i - 1].slot->change || rows[i].slot->change))
            add_grave_warning(layout->rebuild->warnings,
                              "two members have the id %08X, and the game may take either",
                              (unsigned)rows[i].id);
}

static void put_entries(struct relayout *layout, const struct mix_index *index, size_t first)
{
    struct index_row *rows = allocate(index->count, sizeof *rows, layout->error);
    if (!rows)
        return;
    for (size_t i = 0; i < index->count; i++)
        rows[i] = (struct index_row){.id = sign_extend(mix_entry_at(index, i).id, 32),
                                     .slot = relayout_slot(layout, first + i)};
    sort_rows(layout, rows, index->count);
    for (size_t i = 0; i < index->count; i++) {
        uint64_t at = index->start + MIX_INDEX_HEADER + i * MIX_ENTRY_SIZE;
        relayout_put(layout, at, 4, (uint32_t)rows[i].id);
        relayout_put(layout, at + ENTRY_OFFSET_AT, 4, rows[i].slot->new_offset - index->body_start);
        relayout_put(layout, at + ENTRY_SIZE_AT, 4, rows[i].slot->new_size);
    }
    free(rows);
}

static void put_digest(struct relayout *layout, uint64_t start, uint64_t end, uint8_t *digest)
{
    uint8_t *bytes = malloc(HASHED_AT_ONCE);
    if (!bytes) {
        fail_memory(layout->error);
        return;
    }
    struct sha1_ctx hash;
    sha1_init(&hash);
    for (uint64_t at = start; at < end; at += HASHED_AT_ONCE) {
        size_t size = bytes_before(end, at, HASHED_AT_ONCE);
        if (!interrupt_check(layout->error) ||
            !source_read(layout->placed, at, bytes, size, layout->error))
            break;
        sha1_update(&hash, size, bytes);
    }
    sha1_digest(&hash, MIX_DIGEST_SIZE, digest);
    free(bytes);
}

static void check_header(struct relayout *layout, const struct mix_index *index)
{
    uint64_t body_end = index->body_start + index->body_size;
    if (index->count > INT16_MAX)
        fail_limit(layout->error, index->start,
                   "it has %u members, and the games' limit is %d; split it with another tool",
                   index->count, INT16_MAX);
    if (layout->members_end > body_end)
        fail_unsupported(layout->error, index->start,
                         "members lie outside the body that the header states, as in a protected "
                         "MIX; repack it with another tool first");
    if (index->flags & MIX_HAS_DIGEST && !reader_has(&layout->in, body_end, MIX_DIGEST_SIZE))
        fail_damaged(layout->error, body_end,
                     "the digest is missing; repack the archive with another tool first");
}

static void rebuild_with_index(struct relayout *layout, const struct mix_index *index)
{
    layout->origin = index->body_start;
    layout->unit = relayout_common_alignment(layout, MOST_ALIGNMENT);
    uint8_t *head = relayout_hold_head(layout, index->body_start);
    check_header(layout, index);
    size_t first = relayout_add_members(layout);
    uint64_t body_end = min_u64(index->body_start + index->body_size, layout->in.size);
    size_t end_mark = relayout_add_mark(layout, body_end);
    uint8_t *digest = NULL;
    if (index->flags & MIX_HAS_DIGEST)
        digest = relayout_hold_table(layout, body_end, MIX_DIGEST_SIZE);
    if (!relayout_place(layout))
        return;
    /* The digest's own alignment must not part it from the body. */
    body_end = relayout_slot(layout, digest ? layout->tables[1].slot : end_mark)->new_offset;
    size_t index_size = index->body_start - index->start;
    memcpy(head + index->start, index->bytes, index_size);
    relayout_put(layout, index->start + BODY_SIZE, 4, body_end - index->body_start);
    put_entries(layout, index, first);
    if (index->flags & MIX_IS_ENCRYPTED)
        blowfish_encrypt(&index->cipher, index_size, head + index->start, head + index->start);
    if (digest && relayout_ok(layout) && !layout->rebuild->is_dry_run)
        put_digest(layout, index->body_start, body_end, digest);
    if (layout->placed->size > INT32_MAX && layout->in.size <= INT32_MAX)
        add_grave_warning(layout->rebuild->warnings,
                          "the archive has grown past 2 GiB, where the games' signed offsets end");
}

static void describe(struct relayout *layout)
{
    struct mix_index index;
    if (mix_read_header(&layout->in, &index) && mix_load_entries(&layout->in, &index) &&
        index.count == layout->archive->count && index.body_start <= layout->in.size)
        rebuild_with_index(layout, &index);
    else
        fail_damaged(layout->error, 0, "the index breaks off");
    free(index.bytes);
}

bool mix_rebuild(struct archive_rebuild *rebuild)
{
    return relayout_rebuild(rebuild, describe);
}
