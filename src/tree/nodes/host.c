#include "tree/nodes/host.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <time.h>
#include <unistd.h>

#include "base/clock.h"
#include "base/paths.h"
#include "tree/nodes/access.h"
#include "tree/nodes/node.h"
#include "tree/nodes/tree_state.h"

/*
 * Looks at one name in a real folder. It never asks another glyphfs mount anything, since two
 * servers that wait for each other cannot even be killed.
 */

struct host_stat {
    struct stat status;
    mode_t shown_mode; /* what the mount may show */
    enum storage storage;
    bool is_followed;    /* the name is a symlink, and the rest is about its target */
    char path[PATH_MAX]; /* what to open: from the folder, or absolute */
};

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

/* `name` may be empty, for the folder itself. Another glyphfs mount fails with EXDEV. */
static bool host_stat_name(struct node *folder, const char *name, struct host_stat *seen,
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

bool host_stat_folder(struct node *folder, struct stat *status, struct error *error)
{
    struct host_stat seen;
    if (!host_stat_name(folder, "", &seen, error))
        return false;
    *status = seen.status;
    status->st_mode = seen.shown_mode;
    return true;
}

struct node *host_open_anchor(struct tree *tree, const char *path, struct error *error)
{
    struct host_file *file = host_file_open_anchor(path, error);
    struct node *node = file ? node_create(tree, (struct node_key){.name = ""}, error) : NULL;
    if (!node) {
        host_file_release(file);
        return NULL;
    }
    node->stored = &file->source;
    node->attributes =
        (struct attributes){file->stamp.mode, geteuid(), getegid(), file->stamp.modified};
    return node;
}

/* Permissions change with the file's stamp. Any other reason for not reading it may pass. */
static bool is_doubtful(const struct node *node)
{
    return node->unreadable != 0 && node->unreadable != EACCES;
}

static bool is_same_file(const struct node *node, const struct host_stat *seen)
{
    const struct host_file *file = node_host_file(node);
    return host_file_matches(file, &seen->status) && strcmp(file->name, seen->path) == 0 &&
           !is_doubtful(node);
}

static bool is_unchanged(struct dependency dependency)
{
    struct error ignored = {0};
    struct host_stat seen;
    struct node *node = dependency.node;
    if (dependency.is_folder)
        return host_stat_name(node, "", &seen, &ignored) &&
               compare_times(seen.status.st_ctim, dependency.changed) == 0;
    return !node || (host_stat_name(node->parent.node, node->name, &seen, &ignored) &&
                     is_same_file(node, &seen));
}

static bool has_same_companions(struct node *node)
{
    struct dependency dependency;
    for (size_t i = 0; node_dependency(node, i, &dependency); i++)
        if (!is_unchanged(dependency))
            return false;
    return true;
}

static struct node *create(struct node_key key, const struct host_stat *seen, struct error *error)
{
    struct node *folder = key.parent.node;
    const struct stat *status = &seen->status;
    struct host_file *file =
        host_file_create(node_host_file(folder), seen->path, status, seen->storage, error);
    struct node *node = file ? node_create(folder->tree, key, error) : NULL;
    if (!node) {
        host_file_release(file);
        return NULL;
    }
    node->stored = &file->source;
    node->depth = folder->depth + 1;
    node->links_followed = folder->links_followed + seen->is_followed;
    node->attributes =
        (struct attributes){seen->shown_mode, status->st_uid, status->st_gid, status->st_mtim};
    node->allowance = allowance_for_file(file->source.size);
    return node_register(node);
}

static bool check_depth(const struct node *folder, struct error *error)
{
    return folder->depth <= LIMIT_HOST_FOLDERS ||
           fail_system(error, ELOOP, "folders are nested deeper than the limit of %d",
                       LIMIT_HOST_FOLDERS);
}

struct node *host_lookup(struct node *folder, const char *name, struct error *error)
{
    struct host_stat seen;
    if (!check_depth(folder, error) || !host_stat_name(folder, name, &seen, error))
        return NULL;
    struct node_key key = {.parent.node = folder, .kind = NODE_HOST, .name = name};
    struct node *known = node_find(folder->tree, key);
    if (known && is_same_file(known, &seen) && has_same_companions(known)) {
        if (node_is_host_folder(known) && seen.storage != STORAGE_LOCAL)
            host_file_reopen_later(node_host_file(known));
        return known;
    }
    if (known)
        node_retire(known);
    node_release(known);
    return create(key, &seen, error);
}

bool host_read_link(struct node *link, struct buffer *out, struct error *error)
{
    struct host_file *folder = node_host_file(link->parent.node);
    int descriptor = host_file_pin(folder, error);
    if (descriptor < 0)
        return false;
    char target[PATH_MAX];
    ssize_t size = readlinkat(descriptor, link->name, target, sizeof target);
    if (size < 0)
        fail_errno(error, errno);
    else
        buffer_append(out, target, (size_t)size);
    host_file_unpin(folder);
    return size >= 0 && buffer_ok(out, error);
}

bool host_read_names(struct node *folder, struct name_list *names, struct error *error)
{
    int descriptor = check_depth(folder, error) ? host_file_pin(node_host_file(folder), error) : -1;
    if (descriptor < 0)
        return false;
    bool ok = host_folder_list(descriptor, names, error);
    host_file_unpin(node_host_file(folder));
    return ok;
}

/* File times come from a clock that ticks every 10 ms at worst. */
void host_wait_for_clock(const struct tree *tree, struct timespec changed)
{
    const int64_t tick = 12000000;
    struct timespec now;
    if (!tree->options.waits_for_writers || clock_gettime(CLOCK_REALTIME, &now) != 0 ||
        now.tv_sec < changed.tv_sec || now.tv_sec - 1 > changed.tv_sec)
        return;
    int64_t age = (now.tv_sec - changed.tv_sec) * 1000000000 + now.tv_nsec - changed.tv_nsec;
    if (age >= 0 && age < tick)
        nanosleep(&(struct timespec){0, tick - age}, NULL);
}
