/* A real folder, without the glyphfs mounts in it. A listing reads its names once. */
#include <errno.h>
#include <stdlib.h>

#include "tree/edits/edition.h"
#include "tree/folders/folder.h"
#include "tree/nodes/host.h"

static bool lookup(struct entry folder, const char *name, struct entry *found, struct error *error)
{
    struct error failure = {0};
    found->node = edits_replace(host_lookup(folder.node, name, &failure), &failure);
    if (failure.code == EXDEV)
        return fail_errno(error, ENOENT);
    return found->node || fail_with(error, &failure);
}

static bool open_listing(struct listing *listing, struct error *error)
{
    listing->state = calloc(1, sizeof(struct name_list));
    return listing->state ? host_read_names(listing->folder.node, listing->state, error)
                          : fail_memory(error);
}

/* A name that has gone since, or may not be looked at, is passed over. */
static bool next(struct listing *listing, uint64_t *position, struct entry *found,
                 struct error *error)
{
    const struct name_list *list = listing->state;
    while (*position < list->count) {
        const char *name = list->names[(*position)++].name;
        struct error failure = {0};
        struct node *node = host_lookup(listing->folder.node, name, &failure);
        *found = (struct entry){.node = edits_replace(node, &failure)};
        if (found->node) {
            buffer_append_string(&listing->name, name);
            return true;
        }
        if (failure.code == EXDEV && listing->on_mount)
            listing->on_mount(listing->listener, name);
        if (failure.code == ENOMEM || failure.code == EMFILE || failure.code == ENFILE)
            return fail_with(error, &failure);
    }
    return false;
}

static void close_listing(struct listing *listing)
{
    struct name_list *list = listing->state;
    if (list)
        arena_free(&list->arena);
    free(list);
}

static bool stat_folder(struct entry folder, struct stat *status, struct error *error)
{
    return host_stat_folder(folder.node, status, error);
}

const struct folder_kind real_folder = {
    .lookup = lookup,
    .next = next,
    .open = open_listing,
    .close = close_listing,
    .stat = stat_folder,
    .may_change = true,
};
