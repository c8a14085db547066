#include "tree/nodes/host.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <time.h>
#include <unistd.h>

#include "base/clock.h"
#include "tree/nodes/host_stat.h"
#include "tree/nodes/tree_state.h"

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
