/* Opening and closing a tree. */
#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <unistd.h>

#include "tree/folders/fonts.h"
#include "tree/folders/root.h"
#include "tree/nodes/host.h"
#include "tree/nodes/tree_state.h"
#include "tree/tree.h"

/* The longest start of `source` that is a real path; `*rest` is what goes on inside that file. */
static char *find_real_start(const char *source, const char **rest, struct error *error)
{
    char *start = strdup(source);
    if (!start) {
        fail_memory(error);
        return NULL;
    }
    char *real = realpath(start, NULL);
    for (char *slash; !real && errno == ENOTDIR && (slash = strrchr(start, '/'));) {
        *slash = '\0';
        real = realpath(start, NULL);
    }
    if (!real)
        fail_errno(error, errno);
    *rest = source + strlen(start);
    free(start);
    return real;
}

static void extend_route(struct buffer *route, const char *path)
{
    while (*(path += strspn(path, "/"))) {
        size_t size = strcspn(path, "/");
        if (size != 1 || *path != '.') {
            buffer_append(route, path, size);
            buffer_append_char(route, '\0');
        }
        path += size;
    }
}

static bool anchor_source(struct tree *tree, const char *source, struct error *error)
{
    const char *rest;
    struct stat status;
    tree->real_path = find_real_start(source, &rest, error);
    if (!tree->real_path)
        return false;
    if (stat(tree->real_path, &status) != 0 ||
        (!*rest && faccessat(AT_FDCWD, tree->real_path, R_OK, AT_EACCESS) != 0))
        return fail_errno(error, errno);
    if (!S_ISDIR(status.st_mode) && !S_ISREG(status.st_mode))
        return fail_system(error, EINVAL, "it is neither a folder nor a regular file");
    char *last_slash = strrchr(tree->real_path, '/');
    extend_route(&tree->route, last_slash);
    extend_route(&tree->route, rest);
    *last_slash = '\0';
    tree->anchor = host_open_anchor(tree, *tree->real_path ? tree->real_path : "/", error);
    *last_slash = '/';
    return tree->anchor && buffer_ok(&tree->route, error);
}

struct tree *tree_open(const char *source, const struct tree_options *options, struct error *error)
{
    struct tree *tree = calloc(1, sizeof *tree);
    if (!tree) {
        fail_memory(error);
        return NULL;
    }
    tree->options = *options;
    tree->cache = cache_create(options->cache_size);
    tree->font_links = font_links_create(tree);
    if (!node_table_init(&tree->nodes) || !tree->cache || !tree->font_links)
        fail_memory(error);
    else if (anchor_source(tree, source, error) && root_create(tree, error))
        return tree;
    tree_close(tree);
    return NULL;
}

void tree_close(struct tree *tree)
{
    if (!tree)
        return;
    font_links_destroy(tree->font_links);
    node_table_destroy(&tree->nodes);
    cache_destroy(tree->cache);
    root_destroy(tree->root);
    buffer_free(&tree->route);
    free(tree->real_path);
    free(tree);
}

const char *tree_real_path(const struct tree *tree)
{
    return tree->real_path;
}

void tree_set_mount(struct tree *tree, dev_t device, bool (*is_closing)(void *mount), void *mount)
{
    tree->is_mounted = true;
    tree->mount_device = device;
    tree->is_closing = is_closing;
    tree->mount = mount;
}

void tree_tidy(struct tree *tree)
{
    cache_drop_idle_excess(tree->cache);
    host_file_close_idle();
}

struct entry tree_root(struct tree *tree)
{
    return root_entry(tree);
}
