#include "tree/origin.h"

#include <errno.h>

#include "tree/folders/root.h"
#include "tree/nodes/parsed.h"
#include "tree/nodes/tree_state.h"

static enum origin_kind kind_of(struct entry entry)
{
    if (entry.node->kind == NODE_MADE)
        return ORIGIN_MADE;
    if (entry.part != PART_SELF || !node_has_bytes(entry.node))
        return ORIGIN_OTHER;
    return entry.node->kind == NODE_MEMBER ? ORIGIN_MEMBER : ORIGIN_REAL_FILE;
}

/* The node must have been identified. */
static struct origin describe(struct entry entry)
{
    struct node *node = entry.node;
    bool is_member = node->kind == NODE_MEMBER;
    return (struct origin){
        .entry = entry,
        .kind = kind_of(entry),
        .folder = node->parent,
        .archive.node = is_member ? node->parent.node : NULL,
        .item = node->item,
        .nesting = is_member ? node->depth : 0,
        .identity = &node->identity,
        .stored = {.stored = node->stored,
                   .name = node->name,
                   .codec = node->codec,
                   .cache = node->tree->cache,
                   .most_unpacked = allowance_count(node->allowance.bytes)},
    };
}

bool origin_of(struct entry entry, struct origin *origin, struct error *error)
{
    struct entry seen;
    if (!root_see_through(entry, &seen, error))
        return false;
    *origin = describe(seen);
    /* The caller holds it, or the root does. */
    entry_release(seen);
    return true;
}

struct known_file origin_known_file(const struct origin *origin)
{
    return node_known_file(origin->entry.node, NULL);
}

struct font_job origin_font_job(const struct open_document *font, struct buffer *path)
{
    return (struct font_job){.document = font->document,
                             .cache = font->cache,
                             .file = node_known_file(font->entry.node, path),
                             .folder = -1};
}

bool origin_companion(const struct open_document *font, struct entry *found, struct error *error)
{
    const struct parsed *parsed = cache_value(font->pin);
    return entry_lookup(font->entry.node->parent, parsed->companion_name, found, error);
}

struct origin origin_real_file(const struct origin *origin)
{
    struct node *node = origin->entry.node;
    while (node->kind == NODE_MEMBER)
        node = node->parent.node;
    return describe((struct entry){.node = node});
}

bool origin_stat(const struct origin *real_file, struct stat *status, struct error *error)
{
    struct host_file *file = node_host_file(real_file->entry.node);
    int descriptor = host_file_pin(file, error);
    if (descriptor < 0)
        return false;
    bool ok = fstat(descriptor, status) == 0 || fail_errno(error, errno);
    host_file_unpin(file);
    return ok;
}

void origin_append_path(const struct origin *origin, struct buffer *out)
{
    struct buffer whole = {0};
    node_append_path(origin->entry.node, &whole);
    const char *path = buffer_string(&whole);
    const struct node *real_file = origin_real_file(origin).entry.node;
    bool is_in_source_folder = real_file->parent.node->parent.node;
    if (is_in_source_folder && !whole.failed)
        path += strcspn(path, "/") + 1;
    buffer_append_string(out, path);
    out->failed |= whole.failed;
    buffer_free(&whole);
}
