/* The inside of a tree, for the files of this folder. */
#pragma once

#include "tree/node.h"

struct tree {
    struct tree_options options;
    struct cache *cache;
    struct node_table nodes;
    struct font_links *font_links;

    /* SOURCE is looked up anew from its parent folder, so that it too can be replaced. */
    char *real_path;
    struct node *anchor;
    struct buffer route;
    pthread_mutex_t root_lock;
    struct entry last_root; /* held, so that its cached data stays */
    struct stat last_root_status;

    bool is_mounted;
    dev_t mount_device;
    bool (*is_closing)(void *mount);
    void *mount;
};
