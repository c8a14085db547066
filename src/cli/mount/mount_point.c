#include "cli/mount/mount_point.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <mntent.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/file.h>
#include <sys/mount.h>
#include <sys/statvfs.h>
#include <time.h>
#include <unistd.h>

#include "base/paths.h"
#include "cli/mount/processes.h"
#include "fuse/mount.h"

/* The sticky bit marks a folder as ours, for the day when its server is killed. */
enum {
    AUTOMATIC_MODE = S_ISVTX | S_IRWXU,
    MOST_AUTOMATIC = 100,
    WAIT_MILLISECONDS = 10000
};

static enum mount_state state_of_type(const char *type)
{
    if (strcmp(type, MOUNT_TYPE) == 0)
        return MOUNT_OURS;
    return strcmp(type, "autofs") == 0 ? MOUNT_AWAITED : MOUNT_FOREIGN;
}

enum mount_state mount_state_of(const char *path)
{
    enum mount_state state = MOUNT_NONE;
    FILE *table = setmntent("/proc/self/mounts", "re");
    char line[32768];
    for (struct mntent entry; table && getmntent_r(table, &entry, line, sizeof line);)
        if (strcmp(entry.mnt_dir, path) == 0)
            state = state_of_type(entry.mnt_type);
    if (table)
        endmntent(table);
    /* Unlike stat, this is never answered from the kernel's cache. */
    struct statvfs ignored;
    bool is_stale = (state == MOUNT_OURS || state == MOUNT_FOREIGN) &&
                    statvfs(path, &ignored) != 0 && (errno == ENOTCONN || errno == ECONNABORTED);
    return is_stale ? MOUNT_STALE : state;
}

bool mount_point_around(char *path)
{
    for (char *slash; mount_state_of(path) != MOUNT_OURS; *slash = '\0')
        if (!(slash = strrchr(path, '/')))
            return false;
    return true;
}

void mount_points_of(const char *source, struct buffer *points)
{
    char owner[32];
    snprintf(owner, sizeof owner, "user_id=%u", (unsigned)getuid());
    FILE *table = setmntent("/proc/self/mounts", "re");
    char line[32768];
    for (struct mntent entry; table && getmntent_r(table, &entry, line, sizeof line);)
        if (state_of_type(entry.mnt_type) == MOUNT_OURS && strcmp(entry.mnt_fsname, source) == 0 &&
            hasmntopt(&entry, owner))
            buffer_append(points, entry.mnt_dir, strlen(entry.mnt_dir) + 1);
    if (table)
        endmntent(table);
}

static bool is_automatic(const char *path)
{
    struct stat status;
    return strstr(path_last_name(path), ".mount") && lstat(path, &status) == 0 &&
           S_ISDIR(status.st_mode) && (status.st_mode & (S_ISVTX | 0777)) == AUTOMATIC_MODE &&
           status.st_uid == geteuid();
}

static bool fail_stale(const char *path, struct error *error)
{
    return fail_system(error, ENOTCONN,
                       "an earlier mount there is stale, as its server was killed; clear it with: "
                       "glyphfs -u '%.250s'",
                       path);
}

static bool is_empty(const char *path)
{
    DIR *folder = opendir(path);
    const struct dirent *found = NULL;
    while (folder && (found = readdir(folder)) &&
           (strcmp(found->d_name, ".") == 0 || strcmp(found->d_name, "..") == 0))
        continue;
    if (folder)
        closedir(folder);
    return !found;
}

static bool check_given(const char *path, const char *source, struct error *error)
{
    enum mount_state state = mount_state_of(path);
    struct stat status;
    if (state == MOUNT_STALE)
        return fail_stale(path, error);
    if (state == MOUNT_OURS)
        return fail_system(error, EBUSY,
                           "it is busy with another mount; end that with: glyphfs -u '%.250s'",
                           path);
    if (state == MOUNT_FOREIGN)
        return fail_system(error, EBUSY,
                           "it is busy with another filesystem; choose an empty folder");
    if (state == MOUNT_AWAITED)
        return true;
    if (stat(path, &status) != 0)
        return errno == ENOENT
                   ? fail_system(
                         error, ENOENT,
                         "there is no such folder; make it with mkdir, or leave MOUNTPOINT out")
                   : fail_errno(error, errno);
    if (!S_ISDIR(status.st_mode))
        return fail_system(error, ENOTDIR, "it is not a folder; choose an empty folder");
    if (path_is_within(source, path))
        return fail_input(error, "the mount would hide SOURCE; choose an empty folder");
    return is_empty(path) ||
           fail_system(
               error, ENOTEMPTY,
               "it is not empty, and the mount would hide its files; choose an empty folder");
}

static bool make_in(struct mount_point *point, const char *parent, const char *source,
                    struct error *error)
{
    const char *name = *path_last_name(source) ? path_last_name(source) : "root";
    for (int number = 1; number <= MOST_AUTOMATIC; number++) {
        char suffix[16] = "";
        if (number > 1)
            snprintf(suffix, sizeof suffix, "-%d", number);
        free(point->path);
        if (asprintf(&point->path, "%s/%.200s.mount%s", strcmp(parent, "/") == 0 ? "" : parent,
                     name, suffix) < 0) {
            point->path = NULL;
            return fail_memory(error);
        }
        enum mount_state state = mount_state_of(point->path);
        if (state == MOUNT_STALE)
            return fail_stale(point->path, error);
        if (state != MOUNT_NONE)
            continue;
        if (mkdir(point->path, AUTOMATIC_MODE) == 0)
            return point->is_automatic = true;
        if (errno != EEXIST)
            break;
    }
    return false;
}

/* The current directory comes first, unless making a folder there would write to SOURCE. */
static bool make_automatic(struct mount_point *point, const char *source, bool is_desktop,
                           struct error *error)
{
    const char *places[] = {is_desktop ? NULL : ".", getenv("XDG_RUNTIME_DIR"), getenv("TMPDIR"),
                            "/tmp"};
    for (size_t i = 0; i < COUNT_OF(places) && error->kind == ERROR_NONE && !point->is_automatic;
         i++) {
        char *parent = places[i] ? realpath(places[i], NULL) : NULL;
        if (parent && !path_is_within(parent, source))
            make_in(point, parent, source, error);
        free(parent);
    }
    return point->is_automatic ||
           (error->kind == ERROR_NONE &&
            fail_system(error, EACCES, "no folder can be made here; name a MOUNTPOINT"));
}

bool mount_point_claim(struct mount_point *point, const char *wanted, const char *source,
                       bool is_desktop, struct error *error)
{
    *point = (struct mount_point){.lock = -1};
    if (wanted)
        point->path = path_resolve(wanted, error);
    else if (!make_automatic(point, source, is_desktop, error))
        return false;
    if (!point->path || (wanted && !check_given(point->path, source, error)))
        return false;
    if (mount_state_of(point->path) == MOUNT_AWAITED)
        return true;
    point->lock = open(point->path, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    if (point->lock >= 0)
        flock(point->lock, LOCK_SH | LOCK_NB);
    return true;
}

void mount_point_release(struct mount_point *point)
{
    /* After a detach, the name may belong to a newer mount's folder by now. */
    struct stat own;
    if (point->is_automatic && (fstat(point->lock, &own) != 0 || own.st_nlink > 0))
        rmdir(point->path);
    if (point->lock >= 0)
        close(point->lock);
    free(point->path);
}

/* Gives up waiting after a while. The descriptor is -1 if the folder cannot be opened. */
static int lock_folder(const char *path)
{
    int lock = open(path, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    for (int waited = 0; lock >= 0 && waited < WAIT_MILLISECONDS &&
                         flock(lock, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK;
         waited++)
        nanosleep(&(struct timespec){0, 1000000}, NULL);
    return lock;
}

int mount_points_lock(void)
{
    const char *runtime = getenv("XDG_RUNTIME_DIR");
    return lock_folder(runtime && *runtime ? runtime : "/tmp");
}

static bool fail_busy(const char *path, const char *other_reason, struct error *error)
{
    return fail_system(error, EBUSY,
                       "it is busy%s; leave it in every shell and window, or detach it with: "
                       "fusermount3 -uz '%.200s'",
                       other_reason, path);
}

static bool unmount(const char *path, bool detaches, struct error *error)
{
    if (umount2(path, UMOUNT_NOFOLLOW | (detaches ? MNT_DETACH : 0)) == 0)
        return true;
    if (errno != EPERM)
        return errno == EBUSY ? fail_busy(path, "", error) : fail_errno(error, errno);
    struct error failure = {0};
    if (run_quietly((const char *[]){"fusermount3", detaches ? "-uz" : "-u", "--", path, NULL},
                    &failure))
        return true;
    if (failure.kind != ERROR_NONE)
        return fail_system(error, ENOENT, "fusermount3 was not found; install the fuse3 package");
    return fail_busy(path, " or another user's", error);
}

bool mount_point_unmount(const char *path, bool may_detach, struct error *error)
{
    /* Nothing can be using a stale mount in any way that works, so that is detached even if busy.
     */
    struct error busy = {0};
    bool has_ended = unmount(path, mount_state_of(path) == MOUNT_STALE, may_detach ? &busy : error);
    if (!has_ended && (!may_detach || !unmount(path, true, error)))
        return false;
    if (mount_state_of(path) == MOUNT_AWAITED)
        return true;
    int lock = has_ended ? lock_folder(path) : -1;
    if (lock >= 0)
        close(lock);
    if (is_automatic(path))
        rmdir(path);
    return true;
}
