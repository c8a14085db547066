#include "tree/nodes/identity.h"

#include <stdlib.h>

#include "tree/nodes/host.h"
#include "tree/nodes/tree_state.h"

/* A limit displaces damage, because it decides whether the file is parsed at all. */
bool node_keep_failure(struct node *node, const struct error *failure, struct error *error)
{
    if (failure->kind == ERROR_NONE || (node->failure && failure->kind != ERROR_LIMIT))
        return true;
    if (!node->failure && !(node->failure = malloc(sizeof *node->failure)))
        return fail_memory(error);
    *node->failure = *failure;
    return true;
}

static bool identify_locked(struct node *node, struct error *error)
{
    if (node_is_over_limit(node)) {
        node->identity.content = source_retain(node->stored);
        return true;
    }
    if (node->kind == NODE_HOST)
        host_wait_for_clock(node->tree, node_host_file(node)->stamp.changed);
    struct unknown_file file = {node->stored, node->name, node->codec, node->tree->cache,
                                allowance_count(node->allowance.bytes)};
    struct error failure = {0};
    identify(&file, &node->identity, &failure);
    if (failure.kind == ERROR_SYSTEM) {
        source_release(node->identity.content);
        node->identity = (struct identity){0};
        if (node->kind != NODE_HOST)
            return fail_with(error, &failure);
        /* An unreadable file must not break its folder. It is passed through, and fails when read.
         */
        node->identity.content = source_retain(node->stored);
        node->unreadable = failure.code;
        return true;
    }
    if (node->kind == NODE_MEMBER && node->depth >= LIMIT_NESTING &&
        node_document_kind(node) == DOCUMENT_ARCHIVE)
        fail_limit(&failure, 0, "archives are nested deeper than the limit of %d", LIMIT_NESTING);
    if (node_keep_failure(node, &failure, error))
        return true;
    source_release(node->identity.content);
    node->identity = (struct identity){0};
    return false;
}

bool node_identify(struct node *node, struct error *error)
{
    if (node->is_identified || !node_has_bytes(node))
        return true;
    pthread_mutex_lock(&node->lock);
    bool ok = node->is_identified || identify_locked(node, error);
    node->is_identified = ok;
    pthread_mutex_unlock(&node->lock);
    return ok;
}
