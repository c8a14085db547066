/* glyphfs SOURCE [MOUNTPOINT] */
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>

#include "cli/mount_point.h"
#include "cli/session.h"
#include "cli/spawn.h"

/* Names the folder being opened. If it comes back to us, glyphfs is the desktop's folder opener. */
static const char opening_variable[] = "GLYPHFS_OPENING";

static void open_in_file_manager(const char *path)
{
    struct error error = {0};
    pid_t child;
    setenv(opening_variable, path, true);
    if (!spawn_quietly((const char *[]){"xdg-open", path, NULL}, &child, &error) &&
        !spawn_quietly((const char *[]){"gio", "open", path, NULL}, &child, &error))
        report_line("cannot open %s in a file manager: xdg-open was not found; install xdg-utils, "
                    "or open it by hand",
                    path);
}

static bool is_called_by_own_open(const struct session *session)
{
    const char *opening = getenv(opening_variable);
    return session->options->opens && opening &&
           strcmp(opening, tree_real_path(session->tree)) == 0;
}

static void note_plain_source(const struct session *session)
{
    struct stat status;
    struct error error = {0};
    enum document_kind kind;
    if (stat(session->source, &status) == 0 && S_ISREG(status.st_mode) &&
        entry_document_kind(tree_root(session->tree), &kind, &error) && kind == DOCUMENT_NONE)
        report_line("%s is of no format that glyphfs knows, so it is shown as it is",
                    session->source);
}

static enum status serve(struct session *session, struct mount *mount,
                         const struct mount_point *point)
{
    struct error error = {0};
    note_plain_source(session);
    if (!mount_attach(mount, point->path, &error))
        return report_failure("mount on", point->path, &error);
    if (point->is_automatic) {
        puts(point->path);
        fflush(stdout);
    }
    if (session->options->opens)
        open_in_file_manager(point->path);
    if (!session->options->stays_in_foreground && !mount_detach_process(mount, &error))
        return report_failure("serve", point->path, &error);
    housekeeper_start(&session->housekeeper);
    return mount_serve(mount, &error) ? STATUS_OK : report_failure("serve", point->path, &error);
}

enum status command_mount(struct session *session)
{
    const struct options *options = session->options;
    struct error error = {0};
    if (is_called_by_own_open(session)) {
        report_line("cannot open %s: the desktop opens folders with glyphfs; make a file manager "
                    "the default",
                    session->source);
        return STATUS_FAILED;
    }
    struct mount *mount = mount_create(session->tree, &options->mount, &error);
    if (!mount && error.code == EINVAL)
        return report_usage("cannot use -o %s: %s", options->mount.fuse_options, error.cause);
    if (!mount)
        return report_failure("mount", session->source, &error);

    const char *wanted = options->operand_count > 1 ? options->operands[1] : NULL;
    struct mount_point point;
    enum status status;
    if (mount_point_claim(&point, wanted, tree_real_path(session->tree), &error))
        status = serve(session, mount, &point);
    else
        status = report_failure(wanted ? "mount on" : "mount", wanted ? wanted : session->source,
                                &error);
    mount_destroy(mount);
    /* The stats are written while the mount point is still claimed, so -u returns after them. */
    if (!housekeeper_stop(&session->housekeeper))
        status = STATUS_FAILED;
    mount_point_release(&point);
    return status;
}
