/* Opening and closing a tree. */
#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <unistd.h>

#include "base/escape.h"
#include "base/paths.h"
#include "tree/edits/edition.h"
#include "tree/folders/font_finder.h"
#include "tree/folders/root.h"
#include "tree/nodes/host.h"
#include "tree/nodes/tree_state.h"
#include "tree/saving/desk.h"
#include "tree/search.h"

static void extend_route(struct buffer *route, const char *path)
{
    for (struct path_name name; path_take_name(&path, &name);)
        if (strcmp(name.text, ".") != 0)
            buffer_append(route, name.text, strlen(name.text) + 1);
}

static bool anchor_source(struct tree *tree, const char *source, struct error *error)
{
    const char *rest;
    struct stat status;
    tree->real_path = source_path_find_real_start(source, &rest, error);
    if (!tree->real_path)
        return false;
    if (stat(tree->real_path, &status) != 0 ||
        (!*rest && faccessat(AT_FDCWD, tree->real_path, R_OK, AT_EACCESS) != 0))
        return fail_errno(error, errno);
    if (!S_ISDIR(status.st_mode) && !S_ISREG(status.st_mode))
        return fail_input(error, "it is neither a folder nor a regular file");
    tree->source_device = status.st_dev;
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
    struct tree *tree = allocate(1, sizeof *tree, error);
    if (!tree)
        return NULL;
    tree->options = *options;
    pthread_mutex_init(&tree->retired_lock, NULL);
    list_init(&tree->retired_editions);
    tree->desk = options->guard ? desk_create() : NULL;
    tree->cache = cache_create(options->cache_size);
    tree->font_finder = font_finder_create();
    if (!node_table_init(&tree->nodes) || !tree->cache || !tree->font_finder ||
        (options->guard && !tree->desk))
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
    font_finder_destroy(tree->font_finder);
    node_table_destroy(&tree->nodes);
    cache_destroy(tree->cache);
    root_destroy(tree->root);
    desk_destroy(tree->desk);
    pthread_mutex_destroy(&tree->retired_lock);
    buffer_free(&tree->route);
    free(tree->real_path);
    free(tree);
}

const char *tree_real_path(const struct tree *tree)
{
    return tree->real_path;
}

void tree_append_source_path(const struct tree *tree, struct buffer *out)
{
    const char *folder_end = strrchr(tree->real_path, '/');
    buffer_append(out, tree->real_path, (size_t)(folder_end - tree->real_path));
    const char *route = (const char *)tree->route.bytes;
    for (size_t at = 0; at < tree->route.size; at += strlen(route + at) + 1)
        buffer_printf(out, "/%s", route + at);
}

void tree_describe_mount(const struct tree *tree, struct buffer *out)
{
    struct buffer source = {0};
    tree_append_source_path(tree, &source);
    field_begin(out, "source");
    escape_value(out, buffer_string(&source), source.size);
    buffer_append_char(out, '\n');
    field_begin(out, "edits");
    if (tree->options.edits)
        escape_value(out, tree->options.edits, strlen(tree->options.edits));
    buffer_append_char(out, '\n');
    out->failed |= source.failed;
    buffer_free(&source);
}

struct link_search {
    struct search search;
    const char *destination;
    struct write_guard *guard;
};

static bool protect_link_target(struct search *search, struct entry entry)
{
    struct link_search *self = CONTAINER_OF(search, struct link_search, search);
    const char *target = node_host_file(entry.node)->name;
    if (node_is_followed_link(entry.node))
        write_guard_protect(self->guard,
                            path_is_within(target, self->destination) ? self->destination : target,
                            "a symlink in SOURCE leads there");
    return !node_is_host_folder(entry.node);
}

void tree_protect(struct tree *tree, const char *source, const char *destination,
                  struct write_guard *guard)
{
    struct link_search self = {
        .search.take_over = protect_link_target, .destination = destination, .guard = guard};
    write_guard_protect(guard, tree->real_path, INSIDE_SOURCE);
    write_guard_protect(guard, source, INSIDE_SOURCE);
    if (tree->options.follows_symlinks)
        search_entry(&self.search, tree_root(tree));
    buffer_free(&self.search.path);
}

void tree_tidy(struct tree *tree)
{
    editions_tidy(tree);
    cache_drop_idle_excess(tree->cache);
    host_file_close_idle();
}

struct entry tree_root(struct tree *tree)
{
    return root_entry(tree);
}
