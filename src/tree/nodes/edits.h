/* What EDITS holds at a node's path. No symlink in it is followed. */
#pragma once

#include "tree/nodes/node.h"

/* Opens it as O_PATH, and appends its path. -1 if there is nothing, or for an error. */
int edits_open(struct node *node, struct buffer *path, struct error *error);

/* Takes over `node`, and returns it, or the node of the plain file that replaces it, or NULL. */
struct node *edits_replace(struct node *node, struct error *error);
