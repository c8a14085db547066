/*
 * Walks a file system whose folders link to each other, level by level. Links can loop or share
 * entries, so each entry is visited only once. Start it as `{.document = document}`.
 */
#pragma once

#include "base/array.h"
#include "base/limits.h"
#include "model/document.h"

/* Entries of all kinds, with those for `.` and `..`. */
#define LIMIT_TABLE_ENTRIES (4 * (uint64_t)LIMIT_MEMBERS)

struct waiting_folder {
    uint64_t at; /* these two are in the format's own terms */
    uint64_t size;
    uint32_t item; /* in the document's directory */
};

struct folder_walk {
    struct document *document;
    ARRAY(struct waiting_folder) waiting;
    size_t taken;      /* how many of `waiting` */
    uint64_t *visited; /* a hash table of offsets, each plus one */
    size_t visited_count;
    size_t slot_count;
    uint64_t seed;
    bool is_over; /* a limit was reached */
};

void folder_walk_start(struct folder_walk *walk, uint64_t at, uint64_t size);

/* Makes the sub-folder `name` of `folder.item`, and lets it wait its turn. */
void folder_walk_add_folder(struct folder_walk *walk, struct waiting_folder folder,
                            struct raw_name name);
void folder_walk_add_file(struct folder_walk *walk, struct member member, struct raw_name name);

bool folder_walk_next(struct folder_walk *walk, struct waiting_folder *folder);

/* Call it before reading the entry at this offset of the file. If it fails, leave the folder. */
bool folder_walk_visit(struct folder_walk *walk, uint64_t offset);

void folder_walk_free(struct folder_walk *walk);
