/* What a node's bytes are, as far as their head tells. */
#pragma once

#include "tree/nodes/node.h"

/* Fails only for a system error. What is wrong with the file goes to the node's `failure`. */
bool node_identify(struct node *node, struct error *error);

/* Keeps `failure`, if it is set, for the node's error.txt. False if memory ran out. */
bool node_keep_failure(struct node *node, const struct error *failure, struct error *error);

static inline enum document_kind node_document_kind(const struct node *node)
{
    if (node->identity.format)
        return node->identity.format->kind;
    return node->failure ? DOCUMENT_BROKEN : DOCUMENT_NONE;
}

static inline bool node_is_over_limit(const struct node *node)
{
    return node->failure && node->failure->kind == ERROR_LIMIT;
}
