#include "cli/session.h"

#include <errno.h>
#include <stdlib.h>
#include <unistd.h>

#include "cli/paths.h"
#include "cli/user_files.h"

char *session_resolve_output(const struct session *session, const char *path, struct error *error)
{
    char *resolved = path_resolve(path, error);
    if (!resolved || !path_is_within(resolved, tree_real_path(session->tree)))
        return resolved;
    fail_system(error, EINVAL,
                "it lies inside SOURCE, which glyphfs never writes to; choose another place");
    free(resolved);
    return NULL;
}

/* The server writes the file much later, when nobody sees its complaints. */
static bool check_writable(char *path, struct error *error)
{
    struct stat status;
    if (stat(path, &status) == 0)
        return S_ISDIR(status.st_mode) ? fail_errno(error, EISDIR)
                                       : access(path, W_OK) == 0 || fail_errno(error, errno);
    char *slash = strrchr(path, '/');
    *slash = '\0';
    bool ok = access(*path ? path : "/", W_OK | X_OK) == 0 || fail_errno(error, errno);
    *slash = '/';
    return ok;
}

static bool open_tree(struct session *session)
{
    const struct options *options = session->options;
    struct tree_options settings = {
        .cache_size = options->cache_size,
        .show = options->command & (COMMAND_MOUNT | COMMAND_EXTRACT | COMMAND_LIST) ? options->show
                                                                                    : SHOW_ALL,
        .formats = session->files.formats,
        .ink = options->ink.a > 0 ? &options->ink : NULL,
        .is_shared = options->mount.is_shared,
        .waits_for_writers = options->command == COMMAND_MOUNT,
    };
    settings.formats.font.wants_tables_only = options->command == COMMAND_LIST;
    struct error error = {0};
    session->tree = tree_open(session->source, &settings, &error);
    if (!session->tree)
        report_line("cannot open %s: %s%s", session->source, error_describe(&error).line,
                    error.code == ENOENT ? "; check the path, which is case-sensitive" : "");
    return session->tree;
}

bool session_open(struct session *session, const struct options *options)
{
    struct error error = {0};
    *session = (struct session){.options = options, .source = options->operands[0]};
    if (!user_files_load(&session->files, options) || !open_tree(session))
        return false;
    if (options->stats &&
        !((session->stats_path = session_resolve_output(session, options->stats, &error)) &&
          check_writable(session->stats_path, &error)))
        return !report_failure("write stats to", options->stats, &error);
    session->housekeeper.tree = session->tree;
    session->housekeeper.stats_path = session->stats_path;
    return true;
}

bool session_close(struct session *session)
{
    bool ok = housekeeper_stop(&session->housekeeper);
    tree_close(session->tree);
    user_files_free(&session->files);
    free(session->stats_path);
    return ok;
}
