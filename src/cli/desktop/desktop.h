/* What --desktop does for a person who has a file manager and no terminal. */
#pragma once

#include "cli/session.h"

/* Nobody sees standard error on the desktop, so the reported lines are kept, to be shown there. */
void notices_begin(void);
/* Stops keeping lines, and forgets those that were kept. */
void notices_drop(void);

/* Shows the kept lines, if any, as one notification, and stops keeping them. */
void notices_show(enum status status);

/* Shows one line at once. Any thread may call it. */
void notices_show_failure(const char *text);

/*
 * Returns the absolute path of SOURCE with `ending` added, or a path in the user's data folder if
 * that cannot be written. The caller frees it. It reports its own failure.
 */
char *desktop_place_beside(struct tree *tree, const char *ending);

/* Appends a value of a --desktop mount's MOUNT_NOTE. False if it has none. */
bool desktop_read_note(const char *mount_point, const char *key, struct buffer *value);

/* Adds what a --desktop mount shows to the settings of the session's tree. */
void desktop_adjust_tree(struct session *session, struct tree_options *settings);

/* Opens the fonts of the session's SOURCE in the file manager, in the mount at `mount_point`. */
void desktop_open_fonts(struct session *session, const char *mount_point);

/* Opens a folder in the file manager, or reports that it cannot. */
void desktop_open(const char *path);

/*
 * Appends the mount point where this user has the session's SOURCE mounted with --desktop, if there
 * is one. A mount of SOURCE whose server was killed is cleared away.
 */
bool desktop_find_mount(struct session *session, struct buffer *mount_point);
