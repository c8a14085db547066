#include "tree/nodes/neighbours.h"

#include <errno.h>
#include <stdio.h>

#include "base/clock.h"
#include "tree/edits/edition.h"
#include "tree/nodes/access.h"
#include "tree/nodes/companion_search.h"
#include "tree/nodes/identity.h"
#include "tree/nodes/member.h"
#include "tree/nodes/tree_state.h"

enum {
    MOST_EARLIER = 1024
};

static bool is_readable(const struct node *node, struct node *found)
{
    if (node->tree->options.is_shared && !access_implies(&node->attributes, &found->attributes))
        return false;
    struct error error = {0};
    uint8_t first;
    return found->stored->size == 0 || source_read(found->stored, 0, &first, 1, &error) ||
           error.code != EACCES;
}

static struct source *open_intact_part(struct node *node, struct error *error)
{
    struct source_end end;
    struct source *source = source_intact_part(node->identity.content, &end, error);
    if (source)
        fail_with(error, &end.damage);
    return source;
}

static struct source *add_companion(struct neighbours *interface, struct document *document,
                                    struct wanted_file wanted)
{
    struct node_neighbours *self = CONTAINER_OF(interface, struct node_neighbours, interface);
    struct parsed *parsed = self->parsed;
    struct error *error = &document->error;
    const struct node *start =
        wanted.beside ? parsed->companions.items[wanted.beside - 1].node : self->node;
    struct node *found = edits_replace(
        companion_search(self->node, start, document->companions.count, wanted, error), error);
    struct companion companion = {0};
    if (found && !is_readable(self->node, found)) {
        fail_incomplete(error, NO_OFFSET, "%s may not be read by all who may read this file",
                        found->name);
    } else if (found && node_identify(found, error)) {
        if (node_is_over_limit(found))
            fail_with(error, found->failure);
        else
            companion.source = open_intact_part(found, error);
        if (compare_times(found->attributes.modified, parsed->modified) > 0)
            parsed->modified = found->attributes.modified;
        snprintf(companion.name, sizeof companion.name, "%s", found->name);
    }
    array_push(&parsed->companions, (struct entry){.node = found});
    if (!array_ok(&parsed->companions, error))
        node_release(found);
    bool is_added = companions_add(&document->companions, companion, error);
    source_release(companion.source);
    return is_added ? companion.source : NULL;
}

struct offer {
    bool (*take)(struct source *source, void *taker);
    void *taker;
    unsigned left;
    struct error *error;
};

/* Offers the files in `container` before item `end`, last first. True ends the search. */
static bool offer_members(struct offer *offer, struct node *container, uint32_t end)
{
    struct cache_entry *pin;
    const struct parsed *parsed = node_parse(container, &pin, offer->error);
    if (!parsed)
        return true;
    const struct document *document = &parsed->document;
    bool is_over = !document->archive.is_ordered && end != UINT32_MAX;
    for (uint32_t item =
             document->archive.is_ordered ? (uint32_t)min_u64(end, document->directory.count) : 0;
         !is_over && item-- > 1;) {
        struct node *member =
            offer->left > 0 ? member_lookup(container, document, item, offer->error) : NULL;
        is_over = !member || !node_identify(member, offer->error);
        offer->left -= !is_over;
        if (!is_over && node_document_kind(member) == DOCUMENT_ARCHIVE)
            is_over = offer_members(offer, member, UINT32_MAX);
        else if (!is_over && member->identity.format && !member->failure)
            is_over = offer->take(member->identity.content, offer->taker);
        node_release(member);
    }
    cache_release(pin);
    return is_over;
}

static void offer_earlier(struct neighbours *interface, bool (*take)(struct source *, void *),
                          void *taker, struct error *error)
{
    struct offer offer = {take, taker, MOST_EARLIER, error};
    const struct node *node = CONTAINER_OF(interface, struct node_neighbours, interface)->node;
    while (node->kind == NODE_MEMBER && !offer_members(&offer, node->parent.node, node->item))
        node = node->parent.node;
}

struct node_neighbours neighbours_of(struct node *node, struct parsed *parsed)
{
    return (struct node_neighbours){{add_companion, offer_earlier}, node, parsed};
}
