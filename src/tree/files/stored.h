/* Files whose bytes are a node's own: those that are passed through, `.raw`, and symlinks. */
#pragma once

#include "tree/nodes/node.h"

/* Sets the size, and the mode where that is not the default. */
bool stored_stat(struct entry entry, struct stat *status, struct error *error);
bool stored_read(struct entry entry, uint64_t offset, size_t size, struct buffer *out,
                 struct error *error);
bool stored_read_link(struct node *node, struct buffer *out, struct error *error);
