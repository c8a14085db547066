/* The interface's calls on one entry. They only dispatch, and leave out what `show` hides. */
#include <errno.h>
#include <fcntl.h>
#include <stdio.h>

#include "base/hash.h"
#include "base/paths.h"
#include "tree/edits/edition.h"
#include "tree/files/files.h"
#include "tree/folders/root.h"
#include "tree/nodes/identity.h"
#include "tree/nodes/member.h"
#include "tree/nodes/parsed.h"
#include "tree/nodes/tree_state.h"
#include "tree/saving/writable.h"
#include "tree/tree.h"
#include "views/parts.h"

enum {
    INDEX_BITS = 32 - PART_BITS
};

uint64_t entry_handle(struct entry entry)
{
    return (entry.node->slot + (uint64_t)1) << 32 | entry.part << INDEX_BITS | entry.index;
}

struct entry entry_from_handle(struct tree *tree, uint64_t handle)
{
    uint32_t low = (uint32_t)handle;
    return (struct entry){node_in_slot(tree, (uint32_t)(handle >> 32) - 1), low >> INDEX_BITS,
                          low % (1U << INDEX_BITS)};
}

uint32_t entry_generation(struct entry entry)
{
    return entry.node->generation;
}

uint64_t entry_inode(struct entry entry)
{
    return hash_number(entry.node->inode, (uint64_t)entry.part << 32 | entry.index);
}

bool entry_is_folder(struct entry entry)
{
    return folder_kind_of(entry);
}

bool entry_is_generated(struct entry entry)
{
    return part_specs[entry.part].view;
}

bool entry_may_change(struct entry entry)
{
    const struct folder_kind *kind = folder_kind_of(entry);
    /* A file in EDITS may come to replace any member. */
    return kind ? kind->may_change || entry.node->tree->options.edits : entry.node->is_writable;
}

bool entry_may_be_replaced(struct entry entry)
{
    bool is_real = entry.part == PART_SELF && entry.node->kind == NODE_HOST;
    return is_real || entry.node->made_text || entry_may_change(entry);
}

/* The node must have been identified. */
static bool is_shown(struct entry entry)
{
    const struct node *node = entry.node;
    if (entry.part != PART_SELF || node->kind == NODE_MADE || node_is_host_folder(node))
        return true;
    switch (node_document_kind(node)) {
    case DOCUMENT_NONE:
        return node->tree->options.show & SHOW_OTHER;
    case DOCUMENT_GALLERY:
    case DOCUMENT_TRACK:
        return node->tree->options.show & SHOW_IMAGES;
    default:
        return true;
    }
}

bool entry_lookup(struct entry folder, const char *name, struct entry *found, struct error *error)
{
    if (!folder_lookup(folder, name, found, error))
        return false;
    if (node_identify(found->node, error) && (is_shown(*found) || fail_errno(error, ENOENT)))
        return true;
    entry_release(*found);
    *found = (struct entry){0};
    return false;
}

bool entry_lookup_path(struct entry folder, const char *path, struct entry *found,
                       struct error *error)
{
    *found = entry_retain(folder);
    for (struct path_name name; path_take_name(&path, &name);) {
        struct entry parent = *found;
        bool ok = entry_lookup(parent, name.text, found, error);
        entry_release(parent);
        if (!ok)
            return false;
    }
    return true;
}

bool entry_stat(struct entry entry, struct stat *status, struct error *error)
{
    if (!folder_stat(entry, status, error))
        return false;
    status->st_ino = entry_inode(entry);
    /* A count of 1 tells `find` not to infer the number of sub-folders. */
    status->st_nlink = 1;
    status->st_blocks = (blkcnt_t)divide_up((uint64_t)status->st_size, 512);
    status->st_atim = status->st_ctim = status->st_mtim;
    return true;
}

bool entry_read(struct entry entry, uint64_t offset, size_t size, struct buffer *out,
                struct error *error)
{
    out->size = 0;
    if (entry_is_generated(entry))
        return generated_read(entry, offset, size, out, error);
    if (entry.node->is_writable) {
        struct open_file *file = file_open(entry, O_RDONLY, error);
        bool ok = file && file_read(file, offset, size, out, error);
        if (file)
            file_close(file);
        return ok;
    }
    if (!node_identify(entry.node, error))
        return false;
    return entry_is_folder(entry) ? fail_errno(error, EISDIR)
                                  : stored_read(entry, offset, size, out, error);
}

void entry_read_ahead(struct entry entry)
{
    generated_read_ahead(entry);
}

bool entry_read_link(struct entry entry, struct buffer *out, struct error *error)
{
    out->size = 0;
    return stored_read_link(entry.node, out, error);
}

bool entry_render(struct entry entry, struct png_compressor *compressor, struct buffer *out,
                  struct error *error)
{
    return generated_render(entry, compressor, out, error);
}

static enum document_kind kind_of(struct entry entry)
{
    return entry.part == PART_SELF ? node_document_kind(entry.node) : DOCUMENT_NONE;
}

bool entry_document_kind(struct entry entry, enum document_kind *kind, struct error *error)
{
    struct entry found;
    if (!root_see_through(entry, &found, error))
        return false;
    *kind = kind_of(found);
    entry_release(found);
    return true;
}

const struct unopened *entry_unopened(struct entry entry)
{
    struct entry found;
    if (!root_see_through(entry, &found, &(struct error){0}))
        return NULL;
    const struct unopened *file = found.part == PART_SELF ? found.node->identity.unopened : NULL;
    entry_release(found);
    return file;
}

static bool find_edited(struct entry entry, struct entry *found, struct error *error)
{
    if (!root_see_through(entry, found, error))
        return false;
    struct node *node = found->node;
    if (found->part != PART_SELF || !node_has_editions(node))
        return true;
    found->node = edition_current(node, error);
    node_release(node);
    return found->node;
}

/* Takes over the entry that `opened` has. */
static bool open_found(struct open_document *opened, struct error *error)
{
    const struct parsed *parsed = NULL;
    if (kind_of(opened->entry) == DOCUMENT_NONE)
        fail_input(error, "it is of no format that glyphfs knows");
    else
        parsed = node_parse(opened->entry.node, &opened->pin, error);
    if (!parsed) {
        entry_release(opened->entry);
        return false;
    }
    opened->document = &parsed->document;
    opened->cache = &opened->entry.node->cached;
    return true;
}

bool entry_open_document(struct entry entry, struct open_document *opened, struct error *error)
{
    return find_edited(entry, &opened->entry, error) && open_found(opened, error);
}

bool entry_open_original(struct entry entry, struct open_document *opened, struct error *error)
{
    return root_see_through(entry, &opened->entry, error) && open_found(opened, error);
}

void entry_close_document(struct open_document *opened)
{
    cache_release(opened->pin);
    entry_release(opened->entry);
}

/* The folder that an entry is in, not retained, with the entry's name appended to `name`. */
static struct entry find_place(struct entry entry, struct buffer *name)
{
    if (entry.part == PART_SELF || entry.node->kind == NODE_MADE) {
        buffer_append_string(name, entry.node->name);
        return entry.node->parent;
    }
    struct entry folder = {entry.node, part_specs[entry.part].folder, 0};
    struct error ignored = {0};
    struct cache_entry *pin;
    const struct parsed *parsed = node_parse(entry.node, &pin, &ignored);
    if (parsed)
        part_append_name(&parsed->document, entry.part, entry.index, name);
    if (parsed && part_specs[entry.part].is_item)
        folder = member_folder(entry.node, parsed->document.directory.items[entry.index].folder);
    cache_release(pin);
    return folder;
}

uint64_t entry_parent_inode(struct entry entry)
{
    struct buffer name = {0};
    struct entry folder = find_place(entry, &name);
    buffer_free(&name);
    bool is_in_root = !folder.node || root_stands_for(folder);
    return entry_inode(is_in_root ? root_entry(entry.node->tree) : folder);
}

void entry_append_path(struct entry entry, struct buffer *out)
{
    struct buffer name = {0};
    struct entry folder = find_place(entry, &name);
    if (folder.node) {
        entry_append_path(folder, out);
        buffer_printf(out, "%s%s", folder.node->parent.node ? "/" : "", buffer_string(&name));
    }
    buffer_free(&name);
}

struct listing *listing_open(struct entry folder, struct error *error)
{
    return folder_open(folder, error);
}

bool listing_next(struct listing *listing, uint64_t *position, struct listed *listed,
                  struct error *error)
{
    while (folder_next(listing, position, listed, error)) {
        bool is_identified = node_identify(listed->entry.node, error);
        if (is_identified && is_shown(listed->entry))
            return true;
        entry_release(listed->entry);
        if (!is_identified)
            break;
    }
    return false;
}

void listing_rest(struct listing *listing)
{
    folder_rest(listing);
}

void listing_close(struct listing *listing)
{
    folder_close(listing);
}
