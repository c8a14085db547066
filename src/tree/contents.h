/* What is inside a node: first its identity, from its head, then its document, through the cache.
 */
#pragma once

#include "tree/node.h"
#include "tree/parts.h"

struct contents {
    struct document document;
    struct timespec modified;               /* of the generated files */
    atomic_uint_fast64_t sizes[PART_COUNT]; /* of the single ones, plus 1, once measured */
};

bool node_identify(struct node *node, struct error *error);

/* Whether an identified node is shown as a folder. */
static inline bool node_is_document(const struct node *node)
{
    return node->identity.format || node->failure;
}

static inline enum document_kind node_document_kind(const struct node *node)
{
    return node->identity.format ? node->identity.format->kind : DOCUMENT_BROKEN;
}

/* Pinned until the caller gives `*pin` to cache_release(). NULL only for a system error. */
struct contents *contents_acquire(struct node *node, struct cache_entry **pin, struct error *error);

/* The node for an item of kind ITEM_MEMBER. */
struct node *member_lookup(struct node *archive, const struct document *document, uint32_t item,
                           struct error *error);
