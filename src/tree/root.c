#include "tree/root.h"

#include <errno.h>
#include <unistd.h>

#include "tree/access.h"
#include "tree/contents.h"
#include "tree/entry.h"
#include "tree/state.h"

static void remember(struct tree *tree, struct entry source)
{
    pthread_mutex_lock(&tree->root_lock);
    struct entry previous = tree->last_root;
    tree->last_root = source;
    pthread_mutex_unlock(&tree->root_lock);
    entry_release(previous);
}

bool root_resolve(struct tree *tree, struct root *root, struct error *error)
{
    struct entry parent = {0};
    struct entry source = entry_retain((struct entry){.node = tree->anchor});
    const char *name = NULL;
    bool ok = true;
    for (size_t at = 0; ok && at < tree->route.size; at += strlen(name) + 1) {
        name = (const char *)tree->route.bytes + at;
        entry_release(parent);
        parent = source;
        ok = entry_lookup_unfiltered(parent, name, &source, error) &&
             node_identify(source.node, error);
    }
    bool is_folder = ok && entry_is_folder(source);
    if (ok) {
        bool holds_files =
            node_is_host_folder(source.node) || node_document_kind(source.node) == DOCUMENT_ARCHIVE;
        *root = (struct root){entry_retain(is_folder ? source : parent), is_folder ? NULL : name,
                              is_folder && holds_files};
        remember(tree, entry_retain(source));
    }
    entry_release(source);
    entry_release(parent);
    return ok;
}

void root_append_displaced_name(const struct root *root, struct buffer *out)
{
    for (unsigned repeat = 2;; repeat++) {
        struct error error = {0};
        struct entry other;
        out->size = 0;
        buffer_printf(out, FONT_LINKS_NAME "~%u", repeat);
        if (out->failed ||
            !entry_lookup_unfiltered(root->folder, buffer_string(out), &other, &error))
            return;
        entry_release(other);
    }
}

static bool is_displaced_name(const struct root *root, const char *name)
{
    if (!root->has_font_links ||
        strncmp(name, FONT_LINKS_NAME "~", strlen(FONT_LINKS_NAME "~")) != 0)
        return false;
    struct buffer displaced = {0};
    root_append_displaced_name(root, &displaced);
    bool is_same = strcmp(buffer_string(&displaced), name) == 0;
    buffer_free(&displaced);
    return is_same;
}

bool root_lookup(struct tree *tree, const char *name, struct entry *found, struct error *error)
{
    struct root root;
    if (!root_resolve(tree, &root, error))
        return false;
    bool ok = true;
    if (root.has_font_links && strcmp(name, FONT_LINKS_NAME) == 0)
        *found = entry_retain((struct entry){tree->anchor, PART_FONT_LINKS, 0});
    else if (root.only_name && strcmp(name, root.only_name) != 0)
        ok = fail_errno(error, ENOENT);
    else
        ok = entry_lookup_unfiltered(
            root.folder, is_displaced_name(&root, name) ? FONT_LINKS_NAME : name, found, error);
    entry_release(root.folder);
    return ok;
}

/* While SOURCE is gone the root keeps its last state, so the mount point stays usable. */
void root_stat(struct tree *tree, struct stat *status)
{
    struct error error = {0};
    struct root root = {0};
    bool is_present = root_resolve(tree, &root, &error) && entry_stat(root.folder, status, &error);
    entry_release(root.folder);
    if (is_present && tree->options.is_shared && !access_is_reachable(tree->real_path)) {
        status->st_mode &= ~(mode_t)(S_IRWXG | S_IRWXO);
        status->st_uid = geteuid();
    }
    pthread_mutex_lock(&tree->root_lock);
    if (is_present)
        tree->last_root_status = *status;
    *status = tree->last_root_status;
    pthread_mutex_unlock(&tree->root_lock);
}
