/* The root of the tree: whatever SOURCE is now, with `_fonts` and `_specimens` added. */
#pragma once

#include "tree/folders/folder.h"

struct root;

/* Needs the tree's anchor and route, and fails if SOURCE is not there. */
bool root_create(struct tree *tree, struct error *error);
void root_destroy(struct root *root);

struct entry root_entry(const struct tree *tree);

/* SOURCE as it is now, identified, if `entry` is the root; otherwise `entry`. Release it. */
bool root_see_through(struct entry entry, struct entry *found, struct error *error);

/* Whether the entry was SOURCE at the last look. */
bool root_stands_for(struct entry entry);

/* The status of SOURCE, or the last one seen if it is gone. The root's added folders use it. */
bool root_stat(struct entry folder, struct stat *status, struct error *error);

/* Appends the name that the root shows for a file of SOURCE. It differs for, say, `_fonts`. */
void root_append_name(struct tree *tree, const char *name, struct buffer *out);
