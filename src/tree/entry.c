/* Finding entries and holding them. */
#include "tree/entry.h"

#include <errno.h>

#include "tree/document_folder.h"
#include "tree/font_links.h"
#include "tree/host.h"
#include "tree/root.h"
#include "tree/state.h"

enum {
    INDEX_BITS = 26
};

struct entry entry_retain(struct entry entry)
{
    node_retain(entry.node);
    return entry;
}

void entry_release(struct entry entry)
{
    node_release(entry.node);
}

void entry_release_many(struct entry entry, uint64_t count)
{
    node_release_many(entry.node, count);
}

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

bool entry_is_folder(struct entry entry)
{
    if (entry.part == PART_SELF)
        return node_is_host_folder(entry.node) || node_is_document(entry.node);
    return entry.part != PART_RAW && !parts[entry.part].view;
}

bool entry_is_shown(struct entry entry)
{
    const struct node *node = entry.node;
    unsigned show = node->tree->options.show;
    if (entry.part != PART_SELF || node->kind == NODE_LINK || node_is_host_folder(node))
        return true;
    if (!node_is_document(node))
        return show & SHOW_OTHER;
    bool is_pictures =
        node_document_kind(node) == DOCUMENT_GALLERY || node_document_kind(node) == DOCUMENT_TRACK;
    return !is_pictures || show & SHOW_IMAGES;
}

bool entry_may_be_replaced(struct entry entry)
{
    return entry.part == PART_SELF ? entry.node->kind != NODE_MEMBER : entry_may_change(entry);
}

bool entry_may_change(struct entry entry)
{
    return entry.part == PART_ROOT || entry.part == PART_FONT_LINKS ||
           node_is_host_folder(entry.node);
}

static bool lookup_in_document(struct entry folder, const char *name, struct entry *found,
                               struct error *error)
{
    /* The bytes are to be had even when the tables are not. */
    if (folder.part == PART_SELF && strcmp(name, ".raw") == 0) {
        *found = entry_retain((struct entry){folder.node, PART_RAW, 0});
        return true;
    }
    struct cache_entry *pin;
    const struct contents *contents = contents_acquire(folder.node, &pin, error);
    bool ok = contents && document_folder_lookup(folder, &contents->document, name, found, error);
    cache_release(pin);
    return ok;
}

bool entry_lookup_unfiltered(struct entry folder, const char *name, struct entry *found,
                             struct error *error)
{
    *found = (struct entry){0};
    if (strlen(name) > LIMIT_NAME_BYTES)
        return fail_errno(error, ENAMETOOLONG);
    if (!*name || strchr(name, '/') || strcmp(name, ".") == 0 || strcmp(name, "..") == 0)
        return fail_errno(error, ENOENT);
    if (!node_identify(folder.node, error))
        return false;
    if (!entry_is_folder(folder))
        return fail_errno(error, ENOTDIR);
    if (folder.part == PART_ROOT)
        return root_lookup(folder.node->tree, name, found, error);
    if (folder.part == PART_FONT_LINKS)
        found->node = font_links_lookup(folder.node->tree->font_links, name, error);
    else if (node_is_host_folder(folder.node))
        found->node = host_lookup(folder.node, name, error);
    else
        return lookup_in_document(folder, name, found, error);
    return found->node;
}

bool entry_lookup(struct entry folder, const char *name, struct entry *found, struct error *error)
{
    if (!entry_lookup_unfiltered(folder, name, found, error))
        return false;
    if (node_identify(found->node, error) && (entry_is_shown(*found) || fail_errno(error, ENOENT)))
        return true;
    entry_release(*found);
    *found = (struct entry){0};
    return false;
}

bool entry_lookup_path(struct entry folder, const char *path, struct entry *found,
                       struct error *error)
{
    *found = entry_retain(folder);
    while (*(path += strspn(path, "/"))) {
        char name[LIMIT_NAME_BYTES + 2] = "";
        size_t size = strcspn(path, "/");
        memcpy(name, path, min_u64(size, sizeof name - 1));
        path += size;
        struct entry parent = *found;
        bool ok = entry_lookup(parent, name, found, error);
        entry_release(parent);
        if (!ok)
            return false;
    }
    return true;
}

/* The root stands for SOURCE, if that is a file. */
static bool find_document_node(struct entry entry, struct entry *found, struct error *error)
{
    struct root root = {.folder = entry};
    if (entry.part != PART_ROOT)
        entry_retain(entry);
    else if (!root_resolve(entry.node->tree, &root, error))
        return false;
    *found = root.folder;
    if (!root.only_name && found->part == PART_SELF && node_identify(found->node, error) &&
        node_is_document(found->node))
        return true;
    entry_release(*found);
    return false;
}

bool entry_document_kind(struct entry entry, enum document_kind *kind, struct error *error)
{
    struct entry found;
    if (!find_document_node(entry, &found, error))
        return false;
    *kind = node_document_kind(found.node);
    entry_release(found);
    return true;
}

bool entry_open_document(struct entry entry, struct open_document *opened, struct error *error)
{
    if (!find_document_node(entry, &opened->entry, error))
        return false;
    const struct contents *contents = contents_acquire(opened->entry.node, &opened->pin, error);
    if (!contents) {
        entry_release(opened->entry);
        return false;
    }
    opened->document = &contents->document;
    opened->cache = &opened->entry.node->cached;
    return true;
}

void entry_close_document(struct open_document *opened)
{
    cache_release(opened->pin);
    entry_release(opened->entry);
}

static void append_below(struct entry entry, struct buffer *out)
{
    struct error ignored = {0};
    struct cache_entry *pin;
    const struct contents *contents = contents_acquire(entry.node, &pin, &ignored);
    entry_append_path((struct entry){.node = entry.node}, out);
    buffer_append_char(out, '/');
    if (entry.part == PART_RAW)
        buffer_append_string(out, ".raw");
    else if (contents)
        document_folder_append_path(entry, &contents->document, out);
    cache_release(pin);
}

void entry_append_path(struct entry entry, struct buffer *out)
{
    const struct node *node = entry.node;
    if (!node->parent)
        return;
    if (entry.part != PART_SELF && node->kind != NODE_TEXT) {
        append_below(entry, out);
    } else if (node->kind == NODE_MEMBER) {
        append_below((struct entry){node->parent, PART_SUBFOLDER, node->item}, out);
    } else {
        entry_append_path(
            (struct entry){node->parent, node->kind == NODE_TEXT ? PART_TEXT : PART_SELF, 0}, out);
        buffer_printf(out, "%s%s", node->parent->parent ? "/" : "", node->name);
    }
}
