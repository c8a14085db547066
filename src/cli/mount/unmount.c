/* `glyphfs -u`: unmounts, and waits until the server has ended. */
#include <errno.h>
#include <stdlib.h>
#include <sys/mount.h>
#include <sys/wait.h>

#include "base/paths.h"
#include "cli/mount/mount_point.h"
#include "cli/mount/processes.h"
#include "cli/session.h"

static bool fail_busy(const char *path, const char *other_reason, struct error *error)
{
    return fail_system(error, EBUSY,
                       "it is busy%s; leave it in every shell and window, or detach it with: "
                       "fusermount3 -uz '%.200s'",
                       other_reason, path);
}

/* Nothing can be using a stale mount in any way that works, so that is detached even if busy. */
static bool unmount(const char *path, bool is_stale, struct error *error)
{
    if (umount2(path, UMOUNT_NOFOLLOW | (is_stale ? MNT_DETACH : 0)) == 0)
        return true;
    if (errno != EPERM)
        return errno == EBUSY ? fail_busy(path, "", error) : fail_errno(error, errno);
    struct error ignored = {0};
    pid_t child;
    int status;
    if (!spawn_quietly((const char *[]){"fusermount3", is_stale ? "-uz" : "-u", "--", path, NULL},
                       &child, &ignored))
        return fail_system(error, ENOENT, "fusermount3 was not found; install the fuse3 package");
    return (waitpid(child, &status, 0) == child && status == 0) ||
           fail_busy(path, " or another user's", error);
}

static enum status run(struct session *session)
{
    const char *mount_point = session->options->operands[0];
    struct error error = {0};
    char *path = path_resolve(mount_point, &error);
    enum mount_state state = path ? mount_state_of(path) : MOUNT_NONE;
    if (path && state != MOUNT_OURS && state != MOUNT_STALE)
        fail_input(&error, "it is not a glyphfs mount; 'findmnt -t " MOUNT_TYPE "' lists them");
    else if (path && unmount(path, state == MOUNT_STALE, &error))
        mount_point_settle(path);
    free(path);
    return error.kind == ERROR_NONE ? STATUS_OK : report_failure("unmount", mount_point, &error);
}

const struct command command_unmount = {
    .name = "unmount",
    .word = "-u",
    .usage = "-u MOUNTPOINT",
    .operands = "MOUNTPOINT",
    .summary = "unmount",
    .fewest_operands = 1,
    .most_operands = 1,
    .options = OPTIONS_UNMOUNT,
    .run = run,
};
