/* Answers a format's questions about the files beside a node. */
#pragma once

#include "tree/nodes/node.h"

struct node_neighbours {
    struct neighbours interface;
    struct node *node;
    struct timespec companion_modified; /* of the file that was found, if any */
};

struct node_neighbours neighbours_of(struct node *node);
