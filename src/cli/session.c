#include "cli/session.h"

#include <errno.h>
#include <stdlib.h>
#include <unistd.h>

#include "base/paths.h"
#include "cli/desktop/desktop.h"
#include "cli/options/user_files.h"

char *session_resolve_output(struct session *session, const char *path, const char *edits,
                             struct error *error)
{
    char *resolved = path_resolve(path, error);
    if (!resolved)
        return NULL;
    write_guard_free(&session->guard);
    tree_protect(session->tree, session->source, resolved, &session->guard);
    if (edits)
        write_guard_protect(&session->guard, edits, "it lies inside EDITS");
    if (write_guard_check(&session->guard, resolved, error))
        return resolved;
    free(resolved);
    return NULL;
}

static bool check_access(const char *path, int mode, struct error *error)
{
    return access(path, mode) == 0 || fail_errno(error, errno);
}

/* The server writes the file much later, when nobody sees its complaints. */
static bool check_writable(char *path, struct error *error)
{
    struct stat status;
    if (stat(path, &status) == 0)
        return S_ISDIR(status.st_mode) ? fail_errno(error, EISDIR)
                                       : check_access(path, W_OK, error);
    char *slash = strrchr(path, '/');
    *slash = '\0';
    bool ok = check_access(*path ? path : "/", W_OK | X_OK, error);
    *slash = '/';
    return ok;
}

static bool open_tree(struct session *session, unsigned show)
{
    const struct options *options = session->options;
    bool shows_files = options->command->options & OPTIONS_PICTURES;
    struct tree_options settings = {
        .cache_size = options->cache_size,
        .show = shows_files ? show : SHOW_ALL,
        .formats = session->files.formats,
        .tint = shows_files && options->ink.colour.a > 0 ? &options->ink.colour : NULL,
        .edits = session->edits_path,
        .guard = options->is_writable && session->edits_path ? &session->edits_guard : NULL,
        .follows_symlinks = options->follows_symlinks,
        .reads_mounted_files = !shows_files,
        .is_shared = mount_is_shared(&options->mount),
        .waits_for_writers = options->command == &command_mount,
    };
    settings.formats.game = options->game;
    settings.formats.font.wants_tables_only = options->command->needs_no_letters && !options->edits;
    if (options->is_desktop && options->command == &command_mount)
        desktop_adjust_tree(session, &settings);
    struct error error = {0};
    session->tree = tree_open(session->source, &settings, &error);
    if (!session->tree)
        report_line("cannot open %s: %s%s", session->source, error_describe(&error).line,
                    error.code == ENOENT ? "; check the path, which is case-sensitive" : "");
    /* `glyphfs draft` is more likely a command without its operands than a folder to mount. */
    const struct command *meant = command_named(session->source);
    if (error.code == ENOENT && options->command == &command_mount &&
        (meant || strcmp(session->source, "help") == 0))
        print_usage(stderr, meant);
    return session->tree;
}

/* EDITS is first held against SOURCE as it is, and then the tree is opened with it. */
static bool reopen_with_edits(struct session *session)
{
    const struct options *options = session->options;
    struct error error = {0};
    char *usual = options->edits ? NULL : desktop_place_beside(session->tree, ".edits");
    const char *edits = usual ? usual : options->edits;
    session->edits_path =
        edits ? edits_option_prepare(session->tree, session->source, edits, options->is_writable)
              : NULL;
    if (session->edits_path && options->is_writable) {
        tree_protect(session->tree, session->source, session->edits_path, &session->edits_guard);
        if (!write_guard_check(&session->edits_guard, session->edits_path, &error))
            report_failure("save in", edits, &error);
    }
    bool ok = session->edits_path && error.kind == ERROR_NONE;
    free(usual);
    if (!ok)
        return false;
    tree_close(session->tree);
    return open_tree(session, options->show);
}

static bool prepare_stats(struct session *session, const char *path)
{
    struct error error = {0};
    session->stats_path = session_resolve_output(session, path, NULL, &error);
    if (session->stats_path && check_writable(session->stats_path, &error))
        return true;
    report_failure("write stats to", path, &error);
    return false;
}

bool session_open(struct session *session, const struct options *options)
{
    *session = (struct session){.options = options, .source = options->operands[0]};
    bool has_edits = options->edits || options->is_writable;
    if (!user_files_load(&session->files, options) ||
        !open_tree(session, has_edits ? SHOW_ALL : options->show))
        return false;
    if (has_edits && !reopen_with_edits(session))
        return false;
    if (options->stats && !prepare_stats(session, options->stats))
        return false;
    session->housekeeper.tree = session->tree;
    session->housekeeper.stats_path = session->stats_path;
    return true;
}

bool session_close(struct session *session)
{
    bool ok = housekeeper_stop(&session->housekeeper);
    tree_close(session->tree);
    user_files_free(&session->files);
    write_guard_free(&session->guard);
    write_guard_free(&session->edits_guard);
    free(session->edits_path);
    free(session->stats_path);
    return ok;
}
