#include "tree/nodes/neighbours.h"

#include <errno.h>
#include <stdio.h>

#include "tree/edits/edition.h"
#include "tree/nodes/access.h"
#include "tree/nodes/host.h"
#include "tree/nodes/identity.h"
#include "tree/nodes/member.h"
#include "tree/nodes/parsed.h"
#include "tree/nodes/tree_state.h"

enum {
    MOST_EARLIER = 1024
};

struct ranking {
    int (*rank)(const char *name, const void *wanted);
    const void *wanted;
    int best;
};

static struct node *find_in_archive(struct node *node, struct ranking *ranking, struct error *error)
{
    struct cache_entry *pin;
    const struct parsed *archive = node_parse(node->parent.node, &pin, error);
    if (!archive)
        return NULL;
    const struct directory *directory = &archive->document.directory;
    uint32_t chosen = NO_ITEM;
    for (uint32_t item = directory_first(directory, directory->items[node->item].folder);
         item != NO_ITEM; item = directory->items[item].next) {
        int rank = directory->items[item].kind == ITEM_MEMBER && item != node->item
                       ? ranking->rank(directory->items[item].name, ranking->wanted)
                       : 0;
        if (rank > ranking->best) {
            ranking->best = rank;
            chosen = item;
        }
    }
    struct node *found = chosen != NO_ITEM
                             ? member_lookup(node->parent.node, &archive->document, chosen, error)
                             : NULL;
    cache_release(pin);
    return found;
}

static struct node *find_in_folder(struct node *node, struct ranking *ranking, struct error *error)
{
    struct name_list names = {0};
    struct error failure = {0};
    struct node *found = NULL;
    bool ok = host_read_names(node->parent.node, &names, &failure);
    for (size_t i = 0; ok && i < names.count; i++) {
        int rank = strcmp(names.names[i].name, node->name) != 0
                       ? ranking->rank(names.names[i].name, ranking->wanted)
                       : 0;
        struct error ignored = {0};
        struct node *candidate = rank > ranking->best
                                     ? host_lookup(node->parent.node, names.names[i].name, &ignored)
                                     : NULL;
        if (candidate && node_has_bytes(candidate)) {
            node_release(found);
            found = node_retain(candidate);
            ranking->best = rank;
        }
        node_release(candidate);
    }
    if (failure.code != EACCES)
        fail_with(error, &failure);
    arena_free(&names.arena);
    return found;
}

/* A node keeps its first answer, so a document that is rebuilt is never a different one. */
static struct node *recall_in_folder(struct node *node, struct ranking *ranking,
                                     struct error *error)
{
    struct stat folder;
    if (!node->companion.was_sought && host_stat_folder(node->parent.node, &folder, error)) {
        host_wait_for_clock(node->tree, folder.st_ctim);
        struct node *found = find_in_folder(node, ranking, error);
        pthread_mutex_lock(&node->lock);
        node->companion = (struct companion){error->kind != ERROR_SYSTEM, found, folder.st_ctim};
        pthread_mutex_unlock(&node->lock);
    }
    return node_retain(node->companion.node);
}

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

static struct source *find_named(struct neighbours *interface,
                                 int (*rank)(const char *, const void *), const void *wanted,
                                 struct error *error)
{
    struct node_neighbours *self = CONTAINER_OF(interface, struct node_neighbours, interface);
    struct ranking ranking = {rank, wanted, 0};
    struct node *found = self->node->kind == NODE_HOST
                             ? recall_in_folder(self->node, &ranking, error)
                             : find_in_archive(self->node, &ranking, error);
    found = edits_replace(found, error);
    struct source *source = NULL;
    if (found && !is_readable(self->node, found)) {
        fail_incomplete(error, NO_OFFSET, "%s may not be read by all who may read this file",
                        found->name);
    } else if (found && node_identify(found, error)) {
        if (node_is_over_limit(found))
            fail_with(error, found->failure);
        else
            source = open_intact_part(found, error);
        self->companion_modified = found->attributes.modified;
        snprintf(self->companion_name, sizeof self->companion_name, "%s", found->name);
    }
    node_release(found);
    return source;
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

struct node_neighbours neighbours_of(struct node *node)
{
    return (struct node_neighbours){{find_named, offer_earlier}, node, node->attributes.modified};
}
