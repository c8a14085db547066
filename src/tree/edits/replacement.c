/* With --edits, a plain file in EDITS takes the place of a member or a real file. */
#include "tree/edits/edition.h"

#include "base/source.h"
#include "tree/edits/pairing.h"
#include "tree/nodes/identity.h"
#include "tree/nodes/tree_state.h"

static struct host_file *open_file(const struct node *node, const struct edit_path *path,
                                   struct error *error)
{
    return host_file_create(node_host_file(node->tree->anchor), path->text, &path->status,
                            storage_of(path->status.st_dev), error);
}

static struct node *replacement_for(const struct node *node, const struct edit_path *path,
                                    const struct error *conflict, struct error *error)
{
    struct tree *tree = node->tree;
    struct node_key key = {node->parent, node->kind, node->item, node->name,
                           .is_replacement = true};
    struct node *known = node_find(tree, key);
    if (known && host_file_matches(node_host_file(known), &path->status) &&
        known->has_conflict == (conflict->kind != ERROR_NONE))
        return known;
    if (known)
        node_retire(known);
    node_release(known);
    struct host_file *file = open_file(node, path, error);
    struct node *fresh = file ? node_create(tree, key, error) : NULL;
    if (!fresh) {
        host_file_release(file);
        return NULL;
    }
    fresh->stored = &file->source;
    fresh->depth = node->depth;
    fresh->attributes = node->attributes;
    fresh->attributes.modified = path->status.st_mtim;
    fresh->allowance = allowance_for_file(file->source.size);
    fresh->has_conflict = conflict->kind != ERROR_NONE;
    node_keep_failure(fresh, conflict, &(struct error){0});
    return node_register(fresh);
}

/* Of several paths, the first file that is not the original. Any other change is a conflict. */
static const struct edit_path *choose_file(const struct origin *origin,
                                           const struct edit_paths *paths, struct error *conflict)
{
    struct error ignored = {0};
    const struct edit_path *chosen = NULL;
    const struct edit_path *rival = NULL;
    struct host_file *chosen_file = NULL;
    for (size_t n = 0; n < paths->count; n++) {
        const struct edit_path *path = &paths->items[n];
        struct host_file *file =
            S_ISREG(path->status.st_mode) ? open_file(origin->entry.node, path, &ignored) : NULL;
        bool is_same = false;
        if (file && origin_compare(origin, &file->source, &is_same, &ignored) && !is_same &&
            chosen_file)
            source_compare(&chosen_file->source, &file->source, &is_same, &ignored);
        if (file && !is_same && !chosen) {
            chosen = path;
            chosen_file = file;
            continue;
        }
        rival = is_same ? rival : path;
        host_file_release(file);
    }
    host_file_release(chosen_file);
    if (chosen && rival)
        fail_conflict(conflict, rival->text, chosen->text);
    return chosen;
}

struct node *edits_replace(struct node *node, struct error *error)
{
    if (!node || !node->tree->options.edits || !node_has_bytes(node))
        return node;
    /* A path that cannot be followed is the error of the font that it leads to. */
    struct error ignored = {0};
    struct error conflict = {0};
    struct edit_paths paths = {0};
    struct origin origin;
    const struct edit_path *path = NULL;
    bool has_file = false;
    pairing_find_paths(node->tree->options.edits, node, &paths, &ignored);
    for (size_t i = 0; i < paths.count; i++)
        has_file |= S_ISREG(paths.items[i].status.st_mode);
    if (has_file && origin_of((struct entry){.node = node}, &origin, &ignored) &&
        !pairing_passes_over(&origin))
        path = paths.count == 1 ? paths.items : choose_file(&origin, &paths, &conflict);
    if (path) {
        struct node *original = node;
        node = replacement_for(original, path, &conflict, error);
        node_release(original);
    }
    edit_paths_free(&paths);
    return node;
}
