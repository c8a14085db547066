#include "tree/nodes/edits.h"

#include <errno.h>
#include <fcntl.h>
#include <unistd.h>

#include "tree/nodes/member.h"
#include "tree/nodes/parsed.h"
#include "tree/nodes/tree_state.h"

/* Takes over `folder`. A symlink may be what is opened, but nothing is reached through one. */
static int step(int folder, const char *name, struct buffer *path, struct error *error)
{
    if (folder < 0)
        return -1;
    struct stat status;
    int next = openat(folder, name, O_PATH | O_NOFOLLOW | O_CLOEXEC);
    int code = next < 0 ? errno : 0;
    if (code == ENOTDIR && fstat(folder, &status) == 0 && S_ISLNK(status.st_mode))
        fail_system(error, ELOOP, "it is a symlink, which is not followed");
    else if (code != 0 && code != ENOENT && code != ENOTDIR)
        fail_errno(error, code);
    else
        buffer_printf(path, "/%s", name);
    close(folder);
    return next;
}

static int open_entry(struct entry entry, struct buffer *path, struct error *error);

/* A MIX member answers to its id too. */
static const char *name_in_edits(int folder, const struct document *archive, uint32_t number)
{
    const struct directory *directory = &archive->directory;
    const struct item *item = &directory->items[number];
    if (item->kind != ITEM_MEMBER)
        return item->name;
    const struct member *member = &archive->archive.members[item->index];
    uint32_t alias = member->id ? directory_find(directory, item->folder, member->id) : NO_ITEM;
    struct stat status;
    bool goes_by_id = alias != NO_ITEM && directory->items[alias].kind == ITEM_MEMBER &&
                      directory->items[alias].index == item->index &&
                      fstatat(folder, member->name, &status, AT_SYMLINK_NOFOLLOW) != 0;
    return goes_by_id ? member->id : member->name;
}

static int open_item(struct node *archive, uint32_t item, struct buffer *path, struct error *error)
{
    struct cache_entry *pin;
    const struct parsed *parsed = node_parse(archive, &pin, error);
    if (!parsed)
        return -1;
    const struct document *document = &parsed->document;
    int folder =
        open_entry(member_folder(archive, document->directory.items[item].folder), path, error);
    int found = folder < 0 ? -1 : step(folder, name_in_edits(folder, document, item), path, error);
    cache_release(pin);
    return found;
}

static int open_entry(struct entry entry, struct buffer *path, struct error *error)
{
    struct node *node = entry.node;
    const char *top = node->tree->options.edits;
    if (node->is_source && entry.index == node->source_folder) {
        buffer_append_string(path, top);
        int descriptor = open(top, O_PATH | O_DIRECTORY | O_CLOEXEC);
        if (descriptor < 0 && errno != ENOENT)
            fail_errno(error, errno);
        return descriptor;
    }
    if (entry.part == PART_SUBFOLDER)
        return open_item(node, entry.index, path, error);
    if (node->kind == NODE_MEMBER)
        return open_item(node->parent.node, node->item, path, error);
    return node->parent.node ? step(open_entry(node->parent, path, error), node->name, path, error)
                             : -1;
}

int edits_open(struct node *node, struct buffer *path, struct error *error)
{
    return open_entry((struct entry){.node = node}, path, error);
}

static struct node *replacement_for(const struct node *node, const char *path,
                                    const struct stat *status, struct error *error)
{
    struct tree *tree = node->tree;
    struct node_key key = {node->parent, node->kind, node->item, node->name,
                           .is_replacement = true};
    struct node *known = node_find(tree, key);
    if (known && host_file_matches(node_host_file(known), status))
        return known;
    if (known)
        node_retire(known);
    node_release(known);
    struct host_file *file = host_file_create(node_host_file(tree->anchor), path, status,
                                              storage_of(status->st_dev), error);
    struct node *fresh = file ? node_create(tree, key, error) : NULL;
    if (!fresh) {
        host_file_release(file);
        return NULL;
    }
    fresh->stored = &file->source;
    fresh->depth = node->depth;
    fresh->attributes = node->attributes;
    fresh->attributes.modified = status->st_mtim;
    fresh->allowance = allowance_for_file(file->source.size);
    return node_register(fresh);
}

struct node *edits_replace(struct node *node, struct error *error)
{
    if (!node || !node->tree->options.edits || !node_has_bytes(node) || node->name[0] == '.')
        return node;
    /* A path that cannot be followed is the error of the font that it leads to. */
    struct error ignored = {0};
    struct buffer path = {0};
    struct stat status;
    int descriptor = edits_open(node, &path, &ignored);
    if (descriptor >= 0 && fstat(descriptor, &status) == 0 && S_ISREG(status.st_mode)) {
        struct node *original = node;
        node = buffer_ok(&path, error)
                   ? replacement_for(original, buffer_string(&path), &status, error)
                   : NULL;
        node_release(original);
    }
    if (descriptor >= 0)
        close(descriptor);
    buffer_free(&path);
    return node;
}
