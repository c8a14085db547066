/* The mount: finds a mount point, and serves the tree there; fuse/ answers the requests. */
#include <errno.h>
#include <stdio.h>

#include "cli/mount/mount_point.h"
#include "cli/mount/processes.h"
#include "cli/session.h"

static void open_in_file_manager(const char *path)
{
    struct error error = {0};
    pid_t child;
    if (!spawn_quietly((const char *[]){"xdg-open", path, NULL}, &child, &error) &&
        !spawn_quietly((const char *[]){"gio", "open", path, NULL}, &child, &error))
        report_line("cannot open %s in a file manager: xdg-open was not found; install xdg-utils, "
                    "or open it by hand",
                    path);
}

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

static enum status serve(struct session *session, struct mount *mount, const char *path,
                         bool prints_path)
{
    const struct options *options = session->options;
    struct error error = {0};
    note_plain_source(session);
    if (!mount_attach(mount, path, &error))
        return report_failure("mount on", path, &error);
    if (options->opens)
        open_in_file_manager(path);
    if (!options->stays_in_foreground) {
        if (!background_enter(mount_is_handed_over(path) ? NULL : path, prints_path, &error))
            return report_failure("serve", path, &error);
        mount_log_to_syslog(mount);
    } else if (prints_path) {
        puts(path);
        fflush(stdout);
    }
    housekeeper_start(&session->housekeeper);
    return mount_serve(mount, &error) ? STATUS_OK : report_failure("serve", path, &error);
}

static enum status run(struct session *session)
{
    const struct options *options = session->options;
    const char *wanted = options->operand_count > 1 ? options->operands[1] : NULL;
    bool is_handed_over = wanted && mount_is_handed_over(wanted);
    struct error error = {0};
    struct mount *mount = mount_create(session->tree, &options->mount, is_handed_over, &error);
    if (!mount && error.code == EINVAL)
        return report_usage("cannot use -o %s: %s", options->mount.fuse_options, error.cause);
    if (!mount)
        return report_failure("mount", session->source, &error);

    struct mount_point point = {.lock = -1};
    enum status status;
    if (is_handed_over)
        status = serve(session, mount, wanted, false);
    else if (mount_point_claim(&point, wanted, tree_real_path(session->tree), &error))
        status = serve(session, mount, point.path, point.is_automatic);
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

const struct command command_mount = {
    .name = "mount",
    .word = "",
    .usage = "[OPTION]... SOURCE [MOUNTPOINT]",
    .operands = "SOURCE [MOUNTPOINT]",
    .summary = "Mount a game's folder, ROM, disc or zip, and browse each bitmap font in it as a\n"
               "folder of PNGs and metrics. Without MOUNTPOINT, a folder is made and printed.",
    .fewest_operands = 1,
    .most_operands = 2,
    .options = OPTIONS_SOURCE | OPTIONS_READING | OPTIONS_PICTURES | OPTIONS_MOUNT,
    .run = run,
};
