/*
 * With EDITS, a font's folder and those inside it. They stay the same entries through every edit,
 * so a shell or a window may stand in them, and their files are those of the current edition.
 */
#include "tree/edits/edition.h"
#include "tree/folders/folder.h"

static bool is_top(struct entry folder)
{
    return folder.node->kind != NODE_MADE;
}

/* A font without edits is its own edition, and asking for its kind would lead back here. */
static const struct folder_kind *inner_kind(struct entry folder, struct entry current)
{
    return is_top(folder) ? &document_folder : folder_kind_of(current);
}

static bool find_in_edition(struct entry folder, const char *name, struct entry *found,
                            struct error *error);

/* The folder of the current edition that this one shows. */
static bool find_current(struct entry folder, struct entry *current, struct error *error)
{
    if (!is_top(folder))
        return find_in_edition(folder.node->parent, folder.node->name, current, error);
    *current = (struct entry){.node = edition_current(folder.node, error)};
    return current->node;
}

static bool find_in_edition(struct entry folder, const char *name, struct entry *found,
                            struct error *error)
{
    struct entry current;
    *found = (struct entry){0};
    if (!find_current(folder, &current, error))
        return false;
    bool ok = inner_kind(folder, current)->lookup(current, name, found, error);
    entry_release(current);
    return ok;
}

/* Swaps a folder of the edition for one of this kind, which outlives the edition. */
static bool keep_steady(struct entry folder, const char *name, struct entry *found,
                        struct error *error)
{
    if (!folder_kind_of(*found))
        return true;
    entry_release(*found);
    *found = (struct entry){.node = node_make(folder, name, &edited_folder, error)};
    return found->node;
}

static bool lookup(struct entry folder, const char *name, struct entry *found, struct error *error)
{
    return find_in_edition(folder, name, found, error) && keep_steady(folder, name, found, error);
}

static bool open_listing(struct listing *listing, struct error *error)
{
    struct entry current;
    if (!find_current(listing->folder, &current, error))
        return false;
    listing->inner = folder_open_as(current, inner_kind(listing->folder, current), error);
    entry_release(current);
    return listing->inner;
}

static bool next(struct listing *listing, uint64_t *position, struct entry *found,
                 struct error *error)
{
    struct listed listed;
    if (!folder_next(listing->inner, position, &listed, error))
        return false;
    buffer_append_string(&listing->name, listed.name);
    *found = listed.entry;
    return keep_steady(listing->folder, listed.name, found, error);
}

const struct folder_kind edited_folder = {
    .lookup = lookup, .next = next, .open = open_listing, .may_change = true};
