#include "tree/nodes/identity.h"

#include <errno.h>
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

/* What a look at a node's head has found. */
struct finding {
    struct identity identity;
    struct error failure;
    int unreadable;
};

static bool examine(struct node *node, struct finding *finding, struct error *error)
{
    struct identity *identity = &finding->identity;
    if (node->kind == NODE_HOST)
        host_wait_for_clock(node->tree, node_host_file(node)->stamp.changed);
    struct unknown_file file = {
        .stored = node->stored,
        .name = node->name,
        .codec = node->codec,
        .cache = node->tree->cache,
        .most_unpacked = allowance_count(node->allowance.bytes),
        .is_source = node->leads_to_source,
    };
    identify(&file, identity, &finding->failure);
    if (finding->failure.kind == ERROR_SYSTEM) {
        source_release(identity->content);
        if (node->kind != NODE_HOST || finding->failure.code == EINTR)
            return fail_with(error, &finding->failure);
        /* An unreadable file must not break its folder. It is passed through, and fails later. */
        int code = finding->failure.code;
        *finding = (struct finding){{.content = source_retain(node->stored)}, .unreadable = code};
    }
    bool is_archive = identity->format && identity->format->kind == DOCUMENT_ARCHIVE;
    if (is_archive && node->kind == NODE_MEMBER && node->depth >= LIMIT_NESTING)
        fail_limit(&finding->failure, 0, "archives are nested deeper than the limit of %d",
                   LIMIT_NESTING);
    return true;
}

/* Threads may examine a node side by side, so none waits for another's read. The first wins. */
static bool publish(struct node *node, struct finding *finding, struct error *error)
{
    pthread_mutex_lock(&node->lock);
    if (!node->is_identified && node_keep_failure(node, &finding->failure, error)) {
        node->identity = finding->identity;
        node->unreadable = finding->unreadable;
        finding->identity.content = NULL;
        node->is_identified = true;
    }
    pthread_mutex_unlock(&node->lock);
    source_release(finding->identity.content);
    return node->is_identified;
}

bool node_identify(struct node *node, struct error *error)
{
    if (node->is_identified || !node_has_bytes(node))
        return true;
    struct finding finding = {0};
    pthread_mutex_lock(&node->lock);
    bool may_be_read = !node_is_over_limit(node);
    pthread_mutex_unlock(&node->lock);
    if (!may_be_read)
        finding.identity.content = source_retain(node->stored);
    else if (!examine(node, &finding, error))
        return false;
    return publish(node, &finding, error);
}
