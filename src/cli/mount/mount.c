/* The mount: finds a mount point, and serves the tree there; fuse/ answers the requests. */
#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

#include "base/paths.h"
#include "cli/desktop/desktop.h"
#include "cli/mount/mount_point.h"
#include "cli/mount/processes.h"
#include "cli/session.h"

static void note_plain_source(const struct session *session)
{
    struct entry root = tree_root(session->tree);
    struct stat status;
    struct error error = {0};

    enum document_kind kind;
    if (entry_unopened(root))
        report_line("%s %s", session->source, unopened_describe(entry_unopened(root)).line);
    else if (stat(session->source, &status) == 0 && S_ISREG(status.st_mode) &&
             entry_document_kind(root, &kind, &error) && kind == DOCUMENT_NONE)
        report_line("%s is of no format that glyphfs knows, so it is shown as it is",
                    session->source);
}

/* With /dev/fuse still open here, the question to a dead server would never end. */
static void close_all_but_standard(void)
{
    DIR *descriptors = opendir("/proc/self/fd");
    if (!descriptors)
        return;
    for (const struct dirent *found; (found = readdir(descriptors));) {
        int descriptor = (int)strtol(found->d_name, NULL, 10);
        if (descriptor > STDERR_FILENO && descriptor != dirfd(descriptors))
            close(descriptor);
    }
    closedir(descriptors);
}

static enum status await_answer(pid_t server, const char *mount_point, bool prints_mount_point)
{
    struct error error = {0};
    struct stat status;
    close_all_but_standard();
    if (stat(mount_point, &status) != 0)
        fail_errno(&error, errno);
    else if (prints_mount_point && (puts(mount_point) < 0 || fflush(stdout) != 0))
        fail_system(&error, errno, "its path cannot be printed");
    if (error.kind == ERROR_NONE)
        return STATUS_OK;
    kill(server, SIGTERM);
    waitpid(server, NULL, 0);
    return report_failure("serve", mount_point, &error);
}

/*
 * Forks, and returns in the child, which has no terminal. The parent waits until the mount at
 * `mount_point` answers, unless that is NULL, and exits with the outcome. False on a failure.
 */
static bool background_enter(const char *mount_point, bool prints_mount_point, struct error *error)
{
    int nothing = open("/dev/null", O_RDWR | O_CLOEXEC);
    if (nothing < 0)
        return fail_errno(error, errno);
    fflush(stdout);
    pid_t server = fork();
    if (server > 0) {
        enum status status =
            mount_point ? await_answer(server, mount_point, prints_mount_point) : STATUS_OK;
        notices_show(status);
        _exit((int)status);
    }
    if (server == 0)
        notices_drop();
    if (server < 0 || setsid() < 0 || chdir("/") != 0)
        fail_errno(error, errno);
    for (int standard = STDIN_FILENO; error->kind == ERROR_NONE && standard <= STDERR_FILENO;
         standard++)
        dup2(nothing, standard);
    close(nothing);
    return error->kind == ERROR_NONE;
}

/* `turn` is the lock of mount_points_lock(), which is given up once the mount can be found. */
static enum status serve(struct session *session, struct mount *mount, const char *path,
                         bool prints_path, int turn)
{
    const struct options *options = session->options;
    struct error error = {0};
    if (!options->is_desktop)
        note_plain_source(session);
    if (!mount_attach(mount, path, &error))
        return report_failure("mount on", path, &error);
    if (turn >= 0)
        flock(turn, LOCK_UN);
    if (options->is_desktop)
        desktop_open_fonts(session, path);
    else if (options->opens)
        desktop_open(path);
    if (!options->stays_in_foreground) {
        if (!background_enter(mount_is_handed_over(path) ? NULL : path, prints_path, &error))
            return report_failure("serve", path, &error);
        mount_log_to_syslog(mount);
    } else if (prints_path) {
        puts(path);
        fflush(stdout);
    }
    notices_show(STATUS_OK);
    housekeeper_start(&session->housekeeper);
    return mount_serve(mount, &error) ? STATUS_OK : report_failure("serve", path, &error);
}

static enum status mount_anew(struct session *session, const char *wanted, int turn)
{
    const struct options *options = session->options;
    bool is_handed_over = wanted && mount_is_handed_over(wanted);
    struct error error = {0};
    struct mount_settings settings = options->mount;
    settings.edits = options->is_writable ? session->edits_path : NULL;
    settings.tell_refusal = options->is_desktop ? notices_show_failure : NULL;
    struct mount *mount = mount_create(session->tree, &settings, is_handed_over, &error);
    if (!mount && error.code == EINVAL)
        return report_usage("cannot use -o %s: %s", options->mount.fuse_options, error.cause);
    if (!mount)
        return report_failure("mount", session->source, &error);

    struct mount_point point = {.lock = -1};
    enum status status;
    if (is_handed_over)
        status = serve(session, mount, wanted, false, turn);
    else if (mount_point_claim(&point, wanted, tree_real_path(session->tree), options->is_desktop,
                               &error))
        status = serve(session, mount, point.path, point.is_automatic, turn);
    else if (wanted)
        status = report_failure("mount on", wanted, &error);
    else
        status = report_failure("mount", session->source, &error);
    mount_destroy(mount);
    /* The stats are written while the mount point is still claimed, so -u returns after them. */
    if (!housekeeper_stop(&session->housekeeper))
        status = STATUS_FAILED;
    mount_point_release(&point);
    return status;
}

/* False if there is no such mount, or the user asks for one in another place. */
static bool open_again(struct session *session, const char *wanted)
{
    const struct options *options = session->options;
    struct buffer point = {0};
    char *resolved = wanted ? path_resolve(wanted, &(struct error){0}) : NULL;
    bool is_found = desktop_find_mount(session, &point) &&
                    (!wanted || (resolved && strcmp(resolved, buffer_string(&point)) == 0));
    if (is_found) {
        if (options->option_count > 1)
            report_line("%s is mounted already, and keeps the options that it was given then; "
                        "unmount it to change them",
                        session->source);
        desktop_open_fonts(session, buffer_string(&point));
        if (!wanted)
            puts(buffer_string(&point));
    }
    free(resolved);
    buffer_free(&point);
    return is_found;
}

static enum status run(struct session *session)
{
    const struct options *options = session->options;
    const char *wanted = options->operand_count > 1 ? options->operands[1] : NULL;
    int turn = options->is_desktop ? mount_points_lock() : -1;
    enum status status = options->is_desktop && open_again(session, wanted)
                             ? STATUS_OK
                             : mount_anew(session, wanted, turn);
    if (turn >= 0)
        close(turn);
    return status;
}

const struct command command_mount = {
    .name = "mount",
    .word = "",
    .usage = "[OPTION]... SOURCE [MOUNTPOINT]",
    .operands = "SOURCE [MOUNTPOINT]",
    .summary = "Mount a game's folder, ROM, disc or zip, and browse each bitmap font in it as a\n"
               "folder of PNGs and metrics. Without MOUNTPOINT, a folder is made and printed.",
    .fewest_operands = 1,
    .most_operands = 2,
    .options = OPTIONS_SOURCE | OPTIONS_READING | OPTIONS_PICTURES | OPTIONS_INK | OPTIONS_MOUNT |
               OPTIONS_DESKTOP,
    .run = run,
};
