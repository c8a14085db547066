/*
 * What all archive rebuilds share. It puts changed members in the place of the old ones and moves
 * what follows, keeping its order and alignment and all unknown bytes. A range that another member
 * uses too stays, and the new bytes go behind it. A format does this, in this order:
 *
 *     layout->unit = 4;                       says how things are aligned
 *     relayout_hold_head(layout, table_end);  loads the tables that it will change
 *     relayout_add_members(layout);           names what lies in the file
 *     if (!relayout_place(layout)) return;
 *     relayout_put(layout, field, 4, value);  writes the new places into the tables
 *
 * A failure is sticky: after one, these do nothing.
 */
#pragma once

#include "base/array.h"
#include "base/patchwork.h"
#include "formats/rebuild/rebuild.h"

enum {
    MOST_HELD_TABLES = 2
};

/* A member, or anything else whose place matters. */
struct slot {
    uint64_t offset;
    uint64_t size;
    uint64_t alignment; /* that it keeps; if 0, it follows from the offset */
    uint64_t record;    /* as in struct member */
    const struct member_change *change;
    uint64_t new_offset;
    uint64_t new_size;
};

struct held_table {
    size_t slot;
    uint8_t *bytes;
};

struct relayout {
    struct archive_rebuild *rebuild;
    const struct archive *archive;
    struct error *error;
    struct reader in; /* of the original; its byte order is that of the fields written */

    uint64_t origin;         /* alignment counts from here */
    uint64_t unit;           /* a changed member starts at a multiple of this */
    uint64_t font_unit;      /* and a changed font of this, if it is set */
    uint64_t most_alignment; /* up to this, or the unit, members keep the alignment they had */
    uint8_t fill;
    bool sizes_include_padding;

    uint64_t members_end; /* in the original */
    ARRAY(struct slot) slots;
    ARRAY(struct followed_end) ends; /* see relayout_follow_end() */
    struct held_table tables[MOST_HELD_TABLES];
    size_t table_count;
    struct source *placed; /* the new file, still with its old tables */
};

/* A format's `rebuild_archive`. It calls `describe` only for a real change or a dry run. */
bool relayout_rebuild(struct archive_rebuild *rebuild, void (*describe)(struct relayout *layout));

static inline bool relayout_ok(const struct relayout *layout)
{
    return layout->error->kind == ERROR_NONE;
}

/* The alignment that all members have, up to `most`. */
uint64_t relayout_common_alignment(const struct relayout *layout, uint64_t most);

/* These return the bytes, which may be changed, or NULL. The head ends before any member. */
uint8_t *relayout_hold_head(struct relayout *layout, uint64_t size);
uint8_t *relayout_hold_table(struct relayout *layout, uint64_t offset, uint64_t size);

/* Adds a slot and returns its number. Hold the head before adding any. */
size_t relayout_add(struct relayout *layout, struct slot slot);

/* Adds a slot for each member, in order, and returns the number of member 0's slot. */
size_t relayout_add_members(struct relayout *layout);

/* A slot for a position, such as the end of a block. */
size_t relayout_add_mark(struct relayout *layout, uint64_t offset);

/* Keeps true the u32 at `field`, which gives an end behind all members, counted from `start`. */
void relayout_follow_end(struct relayout *layout, uint64_t field, uint64_t start);

bool relayout_place(struct relayout *layout);

static inline struct slot *relayout_slot(const struct relayout *layout, size_t number)
{
    return layout->slots.items + number;
}

/* A field, by its offset in the original. One that is written must lie in a held table. */
uint64_t relayout_get(struct relayout *layout, uint64_t field, unsigned size);
void relayout_put(struct relayout *layout, uint64_t field, unsigned size, uint64_t value);

/* Blames a refusal on the member that has grown most. */
void relayout_blame_growth(struct relayout *layout);
