/* `glyphfs -u`: unmounts, and waits until the server has ended. */
#include <errno.h>
#include <stdlib.h>
#include <unistd.h>

#include "base/paths.h"
#include "cli/mount/mount_point.h"
#include "cli/session.h"

static bool is_mount_point(const char *path)
{
    enum mount_state state = mount_state_of(path);
    return state == MOUNT_OURS || state == MOUNT_STALE;
}

/* Appends the mount points that the operand means, each with a NUL after it. */
static bool find_mounts(const struct options *options, struct buffer *points, struct error *error)
{
    const char *operand = options->operands[0];
    const char *rest;
    struct error failure = {0};
    char *path = path_resolve(operand, &failure);
    /* SOURCE may go on into archives, but a mount is known by its real file. */
    if (!path)
        path = source_path_find_real_start(operand, &rest, &(struct error){0});
    if (!path)
        return fail_with(error, &failure);
    if (is_mount_point(path))
        buffer_append(points, path, strlen(path) + 1);
    else
        mount_points_of(path, points);
    /* A click in the file manager may be on anything inside the mount. */
    if (options->is_desktop && points->size == 0 && mount_point_around(path))
        buffer_append(points, path, strlen(path) + 1);
    free(path);
    return points->size > 0 ||
           fail_input(error,
                      "it is not a glyphfs mount, nor the SOURCE of one; 'findmnt -t " MOUNT_TYPE
                      "' lists them");
}

static enum status run(struct session *session)
{
    const struct options *options = session->options;
    struct error error = {0};
    struct buffer points = {0};
    /* A file manager starts its actions in the folder that it shows, which would keep that busy. */
    if (find_mounts(options, &points, &error) && options->is_desktop && chdir("/") != 0)
        fail_errno(&error, errno);
    for (size_t at = 0; buffer_ok(&points, &error) && at < points.size;) {
        const char *point = (const char *)points.bytes + at;
        at += strlen(point) + 1;
        if (mount_point_unmount(point, options->is_desktop, &error) && options->is_desktop)
            report_line("%s is unmounted", path_last_name(point));
    }
    buffer_free(&points);
    return error.kind == ERROR_NONE ? STATUS_OK
                                    : report_failure("unmount", options->operands[0], &error);
}

const struct command command_unmount = {
    .name = "unmount",
    .word = "-u",
    .usage = "-u MOUNTPOINT|SOURCE",
    .operands = "MOUNTPOINT or SOURCE",
    .summary = "unmount",
    .fewest_operands = 1,
    .most_operands = 1,
    .options = OPTIONS_UNMOUNT | OPTIONS_DESKTOP,
    .run = run,
};
