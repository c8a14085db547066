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
 * A glyph's name never stays empty, but a program that has renamed or deleted it expects to create
 * it anew. So for a moment, the name is vacant for that `process`, or for all if that is 0.
 */
void desk_vacate(const struct node *file, pid_t process);
void desk_occupy(const struct node *file);
bool desk_is_vacant(const struct node *file, pid_t process);
