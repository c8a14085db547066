/* Answers a format's questions about the files beside a node. */
#pragma once

#include "tree/nodes/parsed.h"

struct node_neighbours {
    struct neighbours interface;
    struct node *node;
    struct parsed *parsed; /* it gets the companions' nodes, and the time of the latest */
};

struct node_neighbours neighbours_of(struct node *node, struct parsed *parsed);
