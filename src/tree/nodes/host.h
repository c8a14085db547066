/* Real files and folders as nodes. Special files are never opened. */
#pragma once

#include "base/host_folder.h"
#include "tree/nodes/node.h"

struct node *host_open_anchor(struct tree *tree, const char *path, struct error *error);

/*
 * The node for what `name` is now: a new one if the file or a companion has changed. Another
 * glyphfs mount fails with EXDEV.
 */
struct node *host_lookup(struct node *folder, const char *name, struct error *error);

/* A folder's present state. Any other node keeps the state that it was found in. */
bool host_stat_folder(struct node *folder, struct stat *status, struct error *error);
bool host_read_link(struct node *link, struct buffer *out, struct error *error);

/* Free the arena afterwards, even after a failure. */
bool host_read_names(struct node *folder, struct name_list *names, struct error *error);

/* File times move in ticks. Waits out the tick of `changed`, so that the next change shows. */
void host_wait_for_clock(const struct tree *tree, struct timespec changed);
