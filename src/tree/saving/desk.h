/* What a writable tree remembers between saves. None of it outlives the mount. */
#pragma once

#include "tree/nodes/node.h"

struct desk *desk_create(void);
void desk_destroy(struct desk *desk);

/* One change to EDITS runs at a time. */
void desk_lock(struct tree *tree);
void desk_unlock(struct tree *tree);

/* The cause of a font's last refused save, for its error.txt. NULL clears it. */
void desk_set_refusal(const struct node *font, const char *cause);
bool desk_append_refusal(const struct node *font, struct buffer *out);

/*
 * Deleting or renaming a glyph's file does not remove it, but the program that did so expects to
 * create it anew. So the name looks absent for a moment to that `process`, or to all if that is 0.
 */
void desk_vacate(const struct node *file, pid_t process);
void desk_occupy(const struct node *file);
bool desk_is_vacant(const struct node *file, pid_t process);
