/* Answers a format's questions about the files beside a node. */
#pragma once

#include "tree/nodes/node.h"

struct node_neighbours {
    struct neighbours interface;
    struct node *node;
    /* Of the file that was found, if any. */
    struct timespec companion_modified;
    char companion_name[LIMIT_NAME_BYTES + 1];
};

struct node_neighbours neighbours_of(struct node *node);
