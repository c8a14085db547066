#include "tree/nodes/host.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdlib.h>
#include <sys/sysmacros.h>
#include <time.h>
#include <unistd.h>

#include "base/clock.h"
#include "tree/nodes/access.h"
#include "tree/nodes/tree_state.h"

static struct timespec to_timespec(struct statx_timestamp time)
{
    return (struct timespec){time.tv_sec, time.tv_nsec};
}

/* Without DONT_SYNC, meeting our own mount point would send a request to ourselves. */
static bool stat_in(const struct tree *tree, int folder, const char *name, struct stat *status,
                    struct error *error)
{
    struct statx found;
    *status = (struct stat){0};
    if (statx(folder, name,
              AT_SYMLINK_NOFOLLOW | AT_NO_AUTOMOUNT | AT_EMPTY_PATH | AT_STATX_DONT_SYNC,
              STATX_BASIC_STATS, &found) != 0)
        return fail_errno(error, errno);
    *status = (struct stat){
        .st_dev = makedev(found.stx_dev_major, found.stx_dev_minor),
        .st_ino = found.stx_ino,
        .st_mode = found.stx_mode,
        .st_uid = found.stx_uid,
        .st_gid = found.stx_gid,
        .st_size = (off_t)found.stx_size,
        .st_mtim = to_timespec(found.stx_mtime),
        .st_ctim = to_timespec(found.stx_ctime),
    };
    return !tree->is_mounted || status->st_dev != tree->mount_device || fail_errno(error, ENOENT);
}

/* `name` may be empty, for the folder itself. `shown_mode` is the mode that the mount may show. */
static bool inspect(struct node *folder, const char *name, struct stat *status, mode_t *shown_mode,
                    struct error *error)
{
    int descriptor = host_file_pin(node_host_file(folder), error);
    if (descriptor < 0)
        return false;
    bool ok = stat_in(folder->tree, descriptor, name, status, error);
    if (ok)
        *shown_mode = folder->tree->options.is_shared
                          ? access_safe_mode(descriptor, name, status->st_mode)
                          : status->st_mode;
    host_file_unpin(node_host_file(folder));
    return ok;
}

bool host_stat_folder(struct node *folder, struct stat *status, struct error *error)
{
    mode_t mode;
    if (!inspect(folder, "", status, &mode, error))
        return false;
    status->st_mode = mode;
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

/* Any change to the folder may have brought a better match, so that counts too. */
static bool has_same_companion(struct node *node)
{
    pthread_mutex_lock(&node->lock);
    struct companion companion = node->companion;
    pthread_mutex_unlock(&node->lock);
    if (!companion.was_sought)
        return true;
    struct error error = {0};
    struct stat status;
    mode_t mode;
    if (!inspect(node->parent.node, "", &status, &mode, &error) ||
        compare_times(status.st_ctim, companion.folder_changed) != 0)
        return false;
    return !companion.node ||
           (inspect(node->parent.node, companion.node->name, &status, &mode, &error) &&
            host_file_matches(node_host_file(companion.node), &status) &&
            !is_doubtful(companion.node));
}

static bool is_current(struct node *node, const struct stat *status)
{
    return host_file_matches(node_host_file(node), status) && !is_doubtful(node) &&
           (!node->is_identified || has_same_companion(node));
}

static struct node *create(struct node_key key, const struct stat *status, mode_t mode,
                           struct error *error)
{
    struct node *folder = key.parent.node;
    struct host_file *file = host_file_create(node_host_file(folder), key.name, status, error);
    struct node *node = file ? node_create(folder->tree, key, error) : NULL;
    if (!node) {
        host_file_release(file);
        return NULL;
    }
    node->stored = &file->source;
    node->depth = folder->depth + 1;
    node->attributes = (struct attributes){mode, status->st_uid, status->st_gid, status->st_mtim};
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
    struct stat status;
    mode_t mode;
    if (!check_depth(folder, error) || !inspect(folder, name, &status, &mode, error))
        return NULL;
    struct node_key key = {.parent.node = folder, .kind = NODE_HOST, .name = name};
    struct node *known = node_find(folder->tree, key);
    if (known && is_current(known, &status))
        return known;
    if (known)
        node_retire(known);
    node_release(known);
    return create(key, &status, mode, error);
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

static DIR *open_folder(struct node *folder, struct error *error)
{
    int pinned = host_file_pin(node_host_file(folder), error);
    if (pinned < 0)
        return NULL;
    int descriptor = openat(pinned, ".", O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    DIR *stream = descriptor >= 0 ? fdopendir(descriptor) : NULL;
    if (!stream)
        fail_errno(error, errno);
    if (!stream && descriptor >= 0)
        close(descriptor);
    host_file_unpin(node_host_file(folder));
    return stream;
}

static bool name_list_add(struct name_list *names, const char *name, struct error *error)
{
    const char **grown =
        arena_grow(&names->arena, names->names, names->count, sizeof *grown, error);
    if (!grown)
        return false;
    names->names = grown;
    grown[names->count] = arena_text(&names->arena, name, strlen(name), error);
    return grown[names->count++];
}

static int compare_names(const void *a, const void *b)
{
    return strcmp(*(const char *const *)a, *(const char *const *)b);
}

bool host_read_names(struct node *folder, struct name_list *names, struct error *error)
{
    DIR *stream = check_depth(folder, error) ? open_folder(folder, error) : NULL;
    if (!stream)
        return false;
    bool ok = true;
    for (;;) {
        errno = 0;
        const struct dirent *found = readdir(stream);
        if (!found) {
            ok = errno == 0 || fail_errno(error, errno);
            break;
        }
        if (strcmp(found->d_name, ".") != 0 && strcmp(found->d_name, "..") != 0 &&
            !(ok = name_list_add(names, found->d_name, error)))
            break;
    }
    closedir(stream);
    if (ok && names->count > 0)
        qsort(names->names, names->count, sizeof *names->names, compare_names);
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
