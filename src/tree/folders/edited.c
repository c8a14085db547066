/*
 * With EDITS, a font's folder and those inside it. They stay the same entries through every edit,
 * so a shell or a window may stand in them, and their files are those of the current edition.
 * In a writable tree, the files that take saves stay the same entries too.
 */
#include "tree/edits/edition.h"
#include "tree/folders/folder.h"
#include "tree/saving/names.h"
#include "tree/saving/writable.h"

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

/* The cause of a refused save stands in place of any other error.txt. */
static bool find_refusal(struct entry folder, struct entry *found, struct error *error)
{
    struct buffer text = {0};
    bool has_one = is_top(folder) && entry_append_refusal(folder, &text);
    if (has_one)
        *found = (struct entry){
            .node = node_make_text(folder, "error.txt", buffer_string(&text), error)};
    buffer_free(&text);
    return has_one;
}

static bool lookup(struct entry folder, const char *name, struct entry *found, struct error *error)
{
    if (strcmp(name, "error.txt") == 0 && find_refusal(folder, found, error))
        return found->node;
    if (spot_in(folder, name).kind != NAME_READ_ONLY)
        return writable_find(folder, name, false, found, error);
    return find_in_edition(folder, name, found, error) && keep_steady(folder, name, found, error);
}

/* The names that saves have added to a listing. They follow the edition's own. */
struct added_names {
    struct buffer names; /* each with a NUL after it */
    bool has_refusal;
};

#define FIRST_ADDED_POSITION ((uint64_t)1 << 48)

static bool open_listing(struct listing *listing, struct error *error)
{
    struct entry current;
    struct added_names *added = listing->state = allocate(1, sizeof *added, error);
    if (!added || !find_current(listing->folder, &current, error))
        return false;
    listing->inner = folder_open_as(current, inner_kind(listing->folder, current), error);
    entry_release(current);
    if (folder_takes_saves(listing->folder))
        folder_append_added_names(listing->folder, &added->names);
    struct entry refusal = {0};
    added->has_refusal = find_refusal(listing->folder, &refusal, error);
    entry_release(refusal);
    if (added->has_refusal)
        buffer_append(&added->names, "error.txt", sizeof "error.txt");
    return listing->inner && buffer_ok(&added->names, error);
}

static bool next_added(struct listing *listing, uint64_t *position, struct entry *found,
                       struct error *error)
{
    const struct buffer *names = &((struct added_names *)listing->state)->names;
    *position = max_u64(*position, FIRST_ADDED_POSITION);
    while (*position - FIRST_ADDED_POSITION < names->size && error->kind == ERROR_NONE) {
        const char *name = (const char *)names->bytes + (*position - FIRST_ADDED_POSITION);
        *position += strlen(name) + 1;
        if (lookup(listing->folder, name, found, &(struct error){0})) {
            buffer_append_string(&listing->name, name);
            return true;
        }
    }
    return false;
}

static bool next(struct listing *listing, uint64_t *position, struct entry *found,
                 struct error *error)
{
    const struct added_names *added = listing->state;
    struct listed listed;
    while (*position < FIRST_ADDED_POSITION &&
           folder_next(listing->inner, position, &listed, error)) {
        *found = listed.entry;
        if (added->has_refusal && strcmp(listed.name, "error.txt") == 0) {
            entry_release(listed.entry);
            continue;
        }
        buffer_append_string(&listing->name, listed.name);
        if (spot_in(listing->folder, listed.name).kind != NAME_OF_FONT)
            return keep_steady(listing->folder, listed.name, found, error);
        entry_release(listed.entry);
        return writable_find(listing->folder, listed.name, true, found, error);
    }
    return next_added(listing, position, found, error);
}

static void close_listing(struct listing *listing)
{
    struct added_names *added = listing->state;
    if (added)
        buffer_free(&added->names);
    free(added);
}

const struct folder_kind edited_folder = {.lookup = lookup,
                                          .next = next,
                                          .open = open_listing,
                                          .close = close_listing,
                                          .may_change = true};
