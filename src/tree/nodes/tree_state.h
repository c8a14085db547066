/* What the nodes of one tree share. */
#pragma once

#include "base/error.h"
#include "tree/nodes/node.h"
#include "tree/options.h"

struct tree {
    struct tree_options options;
    struct cache *cache;
    struct node_table nodes;

    /* SOURCE is looked up anew from its parent folder, so that it too can be replaced. */
    char *real_path;
    dev_t source_device;
    struct node *anchor;
    struct buffer route; /* the names from the anchor to SOURCE, each with a NUL after it */

    struct root *root;
    struct font_finder *font_finder;

    pthread_mutex_t retired_lock;
    struct list retired_editions; /* the oldest first */
    _Atomic uint64_t save_count;  /* each save outdates every look at EDITS */
    struct desk *desk;            /* of a writable tree; see tree/saving/desk.h */
};
