/* What every command that reads SOURCE sets up: the options' files, the tree, the housekeeper. */
#pragma once

#include <stdatomic.h>

#include "cli/housekeeper.h"
#include "cli/options/options.h"
#include "cli/options/user_files.h"

struct session {
    const struct options *options;
    const char *source; /* as the user gave it */
    struct tree *tree;
    struct user_files files;
    char *edits_path;
    char *stats_path;
    struct housekeeper housekeeper;
    struct write_guard guard;       /* filled by session_resolve_output() */
    struct write_guard edits_guard; /* for the saves of a writable mount */
};

/* Reports its own failure. Close the session whatever the outcome. */
bool session_open(struct session *session, const struct options *options);
bool session_close(struct session *session);

/*
 * Resolves a path that will be written to, which the caller frees. It refuses one inside SOURCE, or
 * inside `edits` if that is given. The session's guard can then be asked about paths below it.
 */
char *session_resolve_output(struct session *session, const char *path, const char *edits,
                             struct error *error);

/* SIGINT, SIGTERM and SIGHUP set the flag from now on. A second one ends the program at once. */
void stop_on_signals(atomic_bool *is_stopped);
