#include "formats/folder_walk.h"

#include <stdlib.h>

#include "base/hash.h"
#include "base/interrupt.h"

enum {
    FIRST_SLOT_COUNT = 64,
    ENTRIES_PER_MEMBER = 8, /* of the fair share */
    ENTRIES_BETWEEN_CHECKS = 1024
};

static void enqueue(struct folder_walk *walk, struct waiting_folder folder)
{
    array_push(&walk->waiting, folder);
    walk->is_over |= !array_ok(&walk->waiting, &walk->document->error);
}

void folder_walk_start(struct folder_walk *walk, uint64_t at, uint64_t size)
{
    walk->document->archive.has_table = true;
    walk->seed = hash_random_seed();
    enqueue(walk, (struct waiting_folder){.at = at, .size = size, .item = TOP_FOLDER});
}

void folder_walk_add_folder(struct folder_walk *walk, struct waiting_folder folder,
                            struct raw_name name)
{
    if (directory_enter(walk->document, &folder.item, name))
        enqueue(walk, folder);
    else
        walk->is_over = true;
}

void folder_walk_add_file(struct folder_walk *walk, struct member member, struct raw_name name)
{
    walk->is_over |= !archive_add_name(walk->document, member, name);
}

bool folder_walk_next(struct folder_walk *walk, struct waiting_folder *folder)
{
    if (walk->is_over || walk->taken == walk->waiting.count)
        return false;
    *folder = walk->waiting.items[walk->taken++];
    return true;
}

static uint64_t *find_slot(const struct folder_walk *walk, uint64_t key)
{
    for (uint64_t at = hash_number(walk->seed, key);; at++) {
        uint64_t *slot = &walk->visited[at & (walk->slot_count - 1)];
        if (*slot == 0 || *slot == key)
            return slot;
    }
}

static bool make_room(struct folder_walk *walk)
{
    if (2 * walk->visited_count < walk->slot_count)
        return true;
    uint64_t *old = walk->visited;
    size_t old_count = walk->slot_count;
    size_t slot_count = old_count ? 2 * old_count : FIRST_SLOT_COUNT;
    uint64_t *slots = calloc(slot_count, sizeof *slots);
    if (!slots)
        return fail_memory(&walk->document->error);
    walk->visited = slots;
    walk->slot_count = slot_count;
    for (size_t i = 0; i < old_count; i++)
        if (old[i] != 0)
            *find_slot(walk, old[i]) = old[i];
    free(old);
    return true;
}

static bool may_go_on(struct folder_walk *walk)
{
    struct document *document = walk->document;
    if (document->error.kind == ERROR_SYSTEM)
        return false;
    if (walk->visited_count % ENTRIES_BETWEEN_CHECKS == 0 && !interrupt_check(&document->error))
        return false;
    return document_has_room(document, "table entries", walk->visited_count, LIMIT_TABLE_ENTRIES,
                             ENTRIES_PER_MEMBER * document->fair_share) &&
           make_room(walk);
}

bool folder_walk_visit(struct folder_walk *walk, uint64_t offset)
{
    walk->is_over = walk->is_over || !may_go_on(walk);
    if (walk->is_over)
        return false;
    uint64_t *slot = find_slot(walk, offset + 1);
    if (*slot != 0)
        return fail_damaged(&walk->document->error, offset,
                            "the folder table loops back to an entry that was read already");
    *slot = offset + 1;
    walk->visited_count++;
    return true;
}

void folder_walk_free(struct folder_walk *walk)
{
    array_free(&walk->waiting);
    free(walk->visited);
}
