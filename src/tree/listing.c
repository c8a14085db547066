/* Listing any folder, from any position, without a scan. */
#include <errno.h>
#include <stdlib.h>

#include "tree/document_folder.h"
#include "tree/entry.h"
#include "tree/font_links.h"
#include "tree/host.h"
#include "tree/root.h"
#include "tree/state.h"

struct listing {
    struct root root; /* any other folder is one with no extras */
    struct host_names names;
    const struct contents *contents;
    struct cache_entry *pin;
    struct buffer name;
};

static bool has_names(const struct listing *listing)
{
    return listing->root.only_name || entry_may_change(listing->root.folder);
}

static bool prepare(struct listing *listing, struct error *error)
{
    struct entry folder = listing->root.folder;
    if (listing->root.only_name) {
        listing->names = (struct host_names){.names = &listing->root.only_name, .count = 1};
        return true;
    }
    if (folder.part == PART_FONT_LINKS)
        return font_links_read_names(folder.node->tree->font_links, &listing->names, error);
    if (node_is_host_folder(folder.node))
        return host_read_names(folder.node, &listing->names, error);
    return node_identify(folder.node, error) &&
           (entry_is_folder(folder) || fail_errno(error, ENOTDIR));
}

struct listing *listing_open(struct entry folder, struct error *error)
{
    struct listing *listing = calloc(1, sizeof *listing);
    if (!listing) {
        fail_memory(error);
        return NULL;
    }
    if (folder.part != PART_ROOT)
        listing->root.folder = entry_retain(folder);
    if ((folder.part != PART_ROOT || root_resolve(folder.node->tree, &listing->root, error)) &&
        prepare(listing, error))
        return listing;
    listing_close(listing);
    return NULL;
}

/* A name that has gone since, or may not be looked at, is passed over. */
static bool next_by_name(struct listing *listing, uint64_t *position, struct entry *found,
                         struct error *error)
{
    while (*position < listing->names.count) {
        const char *name = listing->names.names[(*position)++];
        struct error failure = {0};
        listing->name.size = 0;
        buffer_append_string(&listing->name, name);
        if (listing->root.folder.part == PART_FONT_LINKS)
            *found =
                (struct entry){.node = font_links_recall(
                                   listing->root.folder.node->tree->font_links, name, &failure)};
        else
            entry_lookup_unfiltered(listing->root.folder, name, found, &failure);
        if (found->node)
            return true;
        if (failure.code == ENOMEM || failure.code == EMFILE || failure.code == ENFILE)
            return fail_with(error, &failure);
    }
    return false;
}

static bool next_in_folder(struct listing *listing, uint64_t *position, struct entry *found,
                           struct error *error)
{
    struct entry folder = listing->root.folder;
    if (has_names(listing))
        return next_by_name(listing, position, found, error);
    if (!listing->pin)
        listing->contents = contents_acquire(folder.node, &listing->pin, error);
    return listing->pin && document_folder_next(folder, &listing->contents->document, position,
                                                &listing->name, found, error);
}

/* In a root with `_fonts`, that comes first and moves every other position on by one. */
bool listing_next_unfiltered(struct listing *listing, uint64_t *position, struct listed *listed,
                             struct error *error)
{
    bool has_links = listing->root.has_font_links;
    if (has_links && *position == 0) {
        *listed = (struct listed){
            FONT_LINKS_NAME, entry_retain((struct entry){listing->root.folder.node->tree->anchor,
                                                         PART_FONT_LINKS, 0})};
        *position = 1;
        return true;
    }
    uint64_t inner = *position - has_links;
    if (!next_in_folder(listing, &inner, &listed->entry, error))
        return false;
    *position = inner + has_links;
    if (has_links && strcmp(buffer_string(&listing->name), FONT_LINKS_NAME) == 0)
        root_append_displaced_name(&listing->root, &listing->name);
    listed->name = buffer_string(&listing->name);
    if (buffer_ok(&listing->name, error))
        return true;
    entry_release(listed->entry);
    return false;
}

bool listing_next(struct listing *listing, uint64_t *position, struct listed *listed,
                  struct error *error)
{
    while (listing_next_unfiltered(listing, position, listed, error)) {
        bool is_identified = node_identify(listed->entry.node, error);
        if (is_identified && entry_is_shown(listed->entry))
            return true;
        entry_release(listed->entry);
        if (!is_identified)
            break;
    }
    return false;
}

void listing_rest(struct listing *listing)
{
    cache_release(listing->pin);
    listing->pin = NULL;
}

void listing_close(struct listing *listing)
{
    if (!listing)
        return;
    listing_rest(listing);
    entry_release(listing->root.folder);
    arena_free(&listing->names.arena);
    buffer_free(&listing->name);
    free(listing);
}
