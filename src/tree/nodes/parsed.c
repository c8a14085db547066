#include "tree/nodes/parsed.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>

#include "base/clock.h"
#include "base/paths.h"
#include "tree/edits/edition.h"
#include "tree/nodes/access.h"
#include "tree/nodes/companion_search.h"
#include "tree/nodes/identity.h"
#include "tree/nodes/member.h"
#include "tree/nodes/tree_state.h"

/* Answers a format's questions about the files beside a node. */

struct node_neighbours {
    struct neighbours interface;
    struct node *node;
    struct parsed *parsed; /* it gets the companions' nodes, and the time of the latest */
};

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

static struct node_neighbours neighbours_of(struct node *node, struct parsed *parsed)
{
    return (struct node_neighbours){{add_companion, offer_earlier}, node, parsed};
}

/* The path from the top of SOURCE. If the node is SOURCE, that is its name. */
static void node_append_path_in_source(struct node *node, struct buffer *out)
{
    struct buffer whole = {0};
    node_append_path(node, &whole);
    /* The route takes as many bytes as the same names with a slash after each. */
    size_t skipped = node->tree->route.size;
    buffer_append_string(out, whole.size > skipped ? buffer_string(&whole) + skipped : node->name);
    out->failed |= whole.failed;
    buffer_free(&whole);
}

struct known_file node_known_file(struct node *node, struct buffer *path)
{
    size_t real_at = 0;
    if (path && node_document_kind(node) == DOCUMENT_FONT) {
        node_append_path_in_source(node, path);
        buffer_append_char(path, '\0');
        real_at = path->size;
        node_append_real_path(node, path);
    }
    return (struct known_file){
        .format = node->identity.format,
        .content = node->identity.content,
        .name = node->name,
        .archive_format = node->kind == NODE_MEMBER ? node->parent.node->identity.format : NULL,
        .path = path ? buffer_string(path) : node->name,
        .real_path = real_at && !path->failed ? buffer_string(path) + real_at : NULL,
        .options = &node->tree->options.formats,
        .fair_share = allowance_count(node->allowance.members),
    };
}

static void parse(struct node *node, struct parsed *parsed)
{
    struct node_neighbours neighbours = neighbours_of(node, parsed);
    struct buffer path = {0};
    struct known_file file = node_known_file(node, &path);
    file.neighbours = &neighbours.interface;
    buffer_ok(&path, &parsed->document.error);
    if (node->edition)
        edition_parse(node->edition, &parsed->document, &file);
    else
        document_parse(&parsed->document, &file);
    buffer_free(&path);
}

static void parsed_destroy(void *value)
{
    struct parsed *parsed = value;
    document_destroy(&parsed->document);
    for (size_t i = 0; i < parsed->companions.count; i++)
        node_release(parsed->companions.items[i].node);
    array_free(&parsed->companions);
    free(value);
}

static void *parsed_build(void *context, size_t *cost, struct error *error)
{
    struct node *node = context;
    struct parsed *parsed = allocate(1, sizeof *parsed, error);
    if (!parsed)
        return NULL;
    struct document *document = &parsed->document;
    parsed->modified = node->attributes.modified;
    if (node->failure)
        document->error = *node->failure;
    if (node->identity.format) {
        document->format = node->identity.format->name;
        if (document->error.kind != ERROR_LIMIT)
            parse(node, parsed);
    }
    if (document->error.kind == ERROR_SYSTEM) {
        fail_with(error, &document->error);
        parsed_destroy(parsed);
        return NULL;
    }
    error_blame(&document->error, document->format);
    /* Thumbnail caches go by path and time, so each setting gets its own, up to a day earlier. */
    if (document->font.options_hash && parsed->modified.tv_sec > INT32_MIN)
        parsed->modified.tv_sec -= 1 + (time_t)(document->font.options_hash % 86400);
    *cost = sizeof *parsed + document_cost(document);
    return parsed;
}

struct parsed *node_parse(struct node *node, struct cache_entry **pin, struct error *error)
{
    static const struct cache_kind kind = {parsed_build, parsed_destroy};
    *pin = cache_acquire(&node->cached, &kind, 0, node, error);
    return *pin ? cache_value(*pin) : NULL;
}

void node_append_path(struct node *node, struct buffer *out)
{
    struct entry folder = node->parent;
    if (!folder.node)
        return;
    node_append_path(folder.node, out);
    if (folder.node->parent.node)
        buffer_append_char(out, '/');
    if (folder.part == PART_SUBFOLDER) {
        struct error failure = {0};
        struct cache_entry *pin;
        const struct parsed *archive = node_parse(folder.node, &pin, &failure);
        if (archive)
            directory_append_path(&archive->document.directory, folder.index, out);
        else
            out->failed = true;
        cache_release(pin);
    }
    buffer_append_string(out, node->name);
}

void node_append_real_path(struct node *node, struct buffer *out)
{
    const char *source = node->tree->real_path;
    buffer_append(out, source, (size_t)(path_last_name(source) - source));
    node_append_path(node, out);
}
