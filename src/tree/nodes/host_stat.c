#include "tree/nodes/host_stat.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <unistd.h>

#include "base/paths.h"
#include "tree/nodes/access.h"
#include "tree/nodes/tree_state.h"

enum {
    MOST_HOPS = 40 /* as in the kernel */
};

/* `seen` comes with the path, and with the device and the storage of the folder around that. */
static bool look(const struct tree *tree, int folder, struct host_stat *seen, struct error *error)
{
    dev_t outer_device = seen->status.st_dev;
    /* This first look stays in the kernel's cache, even for the root of a FUSE mount. */
    if (!storage_stat(folder, seen->path, STORAGE_LOCAL, &seen->status, error))
        return false;
    dev_t device = seen->status.st_dev;
    if (device != outer_device && S_ISDIR(seen->status.st_mode))
        seen->storage = storage_of(device);
    if (seen->storage == STORAGE_GLYPHFS && device != tree->source_device)
        return fail_system(error, EXDEV, "it is a glyphfs mount");
    return seen->storage == STORAGE_LOCAL ||
           storage_stat(folder, seen->path, seen->storage, &seen->status, error);
}

static bool read_link(int folder, const char *path, char target[static PATH_MAX])
{
    ssize_t size = readlinkat(folder, path, target, PATH_MAX - 1);
    target[size > 0 ? size : 0] = '\0';
    return size > 0 && size < PATH_MAX - 1;
}

/* Moves `seen`, whose path is absolute and free of links, along `path`, as realpath() would. */
static bool walk(const struct tree *tree, const char *path, unsigned *hops, struct host_stat *seen)
{
    struct error ignored = {0};
    if (*path == '/')
        seen->path[0] = '\0';
    for (size_t size; *(path += strspn(path, "/")); path += size) {
        size = strcspn(path, "/");
        size_t end = strlen(seen->path);
        if (size == 1 && *path == '.')
            continue;
        if (size == 2 && strncmp(path, "..", 2) == 0) {
            if (end > 0)
                *strrchr(seen->path, '/') = '\0';
            continue;
        }
        if (end + size + 2 > sizeof seen->path)
            return false;
        snprintf(seen->path + end, sizeof seen->path - end, "/%.*s", (int)size, path);
        if (!look(tree, AT_FDCWD, seen, &ignored))
            return false;
        if (!S_ISLNK(seen->status.st_mode))
            continue;
        char target[PATH_MAX];
        if (++*hops > MOST_HOPS || !read_link(AT_FDCWD, seen->path, target))
            return false;
        seen->path[end] = '\0';
        if (!walk(tree, target, hops, seen))
            return false;
    }
    return true;
}

static bool was_reached_through(const struct node *folder, const char *target)
{
    for (; folder; folder = folder->parent.node) {
        const char *path = node_host_file(folder)->name;
        if (node_is_followed_link(folder) && strcmp(path, target) == 0)
            return true;
    }
    return false;
}

/* A link that leads nowhere, into a mount or back to a folder above it stays a link. */
static void follow(struct node *folder, int descriptor, struct host_stat *seen)
{
    const struct tree *tree = folder->tree;
    struct error ignored = {0};
    char own_link[32];
    char folder_path[PATH_MAX];
    snprintf(own_link, sizeof own_link, "/proc/self/fd/%d", descriptor);
    if (!read_link(AT_FDCWD, own_link, folder_path))
        return;
    struct host_stat target = {.is_followed = true};
    unsigned hops = 0;
    if (!walk(tree, folder_path, &hops, &target) || !walk(tree, seen->path, &hops, &target) ||
        !*target.path || !look(tree, AT_FDCWD, &target, &ignored))
        return;
    if (S_ISDIR(target.status.st_mode) &&
        (folder->links_followed >= LIMIT_FOLLOWED_LINKS ||
         path_is_within(folder_path, target.path) || was_reached_through(folder, target.path) ||
         path_is_within(tree->real_path, target.path)))
        return;
    if (tree->options.is_shared && !access_is_reachable(target.path))
        return;
    target.storage = storage_of(target.status.st_dev);
    *seen = target;
}

/* In a mount, a folder that has a `.raw` stands for that file. */
static void see_as_file(const struct tree *tree, int descriptor, struct host_stat *seen)
{
    struct error ignored = {0};
    struct host_stat raw = *seen;
    int size = snprintf(raw.path, sizeof raw.path, "%s/.raw", seen->path);
    if (size < (int)sizeof raw.path && look(tree, descriptor, &raw, &ignored) &&
        S_ISREG(raw.status.st_mode))
        *seen = raw;
}

bool host_stat_name(struct node *folder, const char *name, struct host_stat *seen,
                    struct error *error)
{
    const struct tree_options *options = &folder->tree->options;
    struct host_file *file = node_host_file(folder);
    int descriptor = host_file_pin(file, error);
    if (descriptor < 0)
        return false;
    seen->status.st_dev = file->stamp.device;
    seen->storage = file->storage;
    seen->is_followed = false;
    snprintf(seen->path, sizeof seen->path, "%s", name);
    bool ok = look(folder->tree, descriptor, seen, error);
    if (ok && S_ISLNK(seen->status.st_mode) && options->follows_symlinks)
        follow(folder, descriptor, seen);
    if (ok && *name && S_ISDIR(seen->status.st_mode) && seen->storage == STORAGE_GLYPHFS &&
        options->reads_mounted_files)
        see_as_file(folder->tree, descriptor, seen);
    seen->shown_mode = seen->status.st_mode;
    if (ok && options->is_shared)
        seen->shown_mode = access_safe_mode(descriptor, seen->path, seen->status.st_mode);
    host_file_unpin(file);
    return ok;
}
