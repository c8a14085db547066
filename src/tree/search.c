#include "tree/search.h"

#include <errno.h>

#include "tree/folders/root.h"
#include "tree/nodes/tree_state.h"
#include "views/parts.h"

enum {
    MOST_NAMED_LINKS = 10
};

static void note(struct search *search, const char *why)
{
    if (search->note)
        search->note(search, why);
}

static void append_name(struct search *search, const char *name)
{
    buffer_printf(&search->path, "%s%s", search->path.size > 0 ? "/" : "", name);
}

static void note_mount(void *listener, const char *name)
{
    struct search *search = listener;
    size_t path_size = search->path.size;
    append_name(search, name);
    note(search, "is a glyphfs mount, which is not searched");
    search->path.size = path_size;
}

static void note_link(struct search *search, const struct node *link)
{
    /* Those of a mount's own `_fonts` lead to nothing new. */
    if (node_host_file(link)->storage == STORAGE_GLYPHFS)
        return;
    if (++search->link_count == MOST_NAMED_LINKS + 1)
        note(search, "is a symlink too; no more of them are named");
    else if (search->link_count > MOST_NAMED_LINKS)
        return;
    else if (link->tree->options.follows_symlinks)
        note(search, "is a symlink that is broken or loops, so it is not followed");
    else
        note(search, "is a symlink, which is not followed; add --follow_symlinks");
}

/* Folders that link to one another would otherwise be searched in every order. */
static bool is_linked_again(struct search *search, const struct node *node)
{
    if (!node_is_followed_link(node) || !node_is_host_folder(node))
        return false;
    const char *target = node_host_file(node)->name;
    struct buffer *seen = &search->linked_folders;
    for (size_t at = 0; at < seen->size; at += strlen((const char *)seen->bytes + at) + 1)
        if (strcmp((const char *)seen->bytes + at, target) == 0)
            return true;
    buffer_append(seen, target, strlen(target) + 1);
    return false;
}

static void search_child(struct search *search, struct entry entry)
{
    const struct node *node = entry.node;
    if ((entry.part != PART_SELF && entry.part != PART_SUBFOLDER) || node->kind == NODE_MADE)
        return;
    bool is_real = entry.part == PART_SELF && node->kind == NODE_HOST;
    if (is_real && S_ISLNK(node->attributes.mode))
        note_link(search, node);
    else if (is_real && is_linked_again(search, node))
        note(search, "leads where another symlink does, so it is not searched again");
    else if (!is_real || !search->take_over || !search->take_over(search, entry))
        search_entry(search, entry);
}

static void search_folder(struct search *search, struct entry folder, struct error *error)
{
    struct listing *listing = folder_open(folder, error);
    if (!listing)
        return;
    listing->on_mount = note_mount;
    listing->listener = search;
    /* A jar has thousands of these, and looking at each would triple the time of a search. */
    listing->skipped_extension = ".class";
    size_t path_size = search->path.size;
    struct listed listed;
    uint64_t position = 0;
    while (!search->is_stopped && folder_next(listing, &position, &listed, error)) {
        append_name(search, listed.name);
        search_child(search, listed.entry);
        entry_release(listed.entry);
        search->path.size = path_size;
    }
    folder_close(listing);
}

static void search_identified(struct search *search, struct entry entry, enum document_kind kind,
                              struct error *error)
{
    const struct unopened *unopened = entry_unopened(entry);
    bool may_hold_glyphs =
        kind == DOCUMENT_FONT || kind == DOCUMENT_ARCHIVE || kind == DOCUMENT_BROKEN;
    if (may_hold_glyphs && search->visit)
        search->visit(search, entry, kind);
    if (unopened && unopened->is_font) {
        if (search->note_font)
            search->note_font(search, unopened);
    } else if (unopened) {
        note(search, unopened_describe(unopened).line);
    } else if (entry.node->unreadable) {
        fail_errno(error, entry.node->unreadable);
    } else if (kind == DOCUMENT_ARCHIVE || (kind == DOCUMENT_NONE && entry_is_folder(entry))) {
        search_folder(search, entry, error);
    }
}

void search_entry(struct search *search, struct entry entry)
{
    struct error error = {0};
    enum document_kind kind;
    search->depth++;
    if (entry_document_kind(entry, &kind, &error))
        search_identified(search, entry, kind, &error);
    if (error.code == EINTR)
        search->is_stopped = true;
    buffer_ok(&search->path, &error);
    if (error.kind != ERROR_NONE && search->complain)
        search->complain(search, &error);
    if (--search->depth == 0)
        buffer_free(&search->linked_folders);
}
