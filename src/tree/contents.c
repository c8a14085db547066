#include "tree/contents.h"

#include <stdlib.h>

#include "base/clock.h"
#include "formats/parse.h"
#include "tree/host.h"
#include "tree/neighbours.h"
#include "tree/state.h"

/* A limit displaces damage, because it decides whether the file is parsed at all. */
static bool keep_failure(struct node *node, const struct error *failure, struct error *error)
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
    if (node->failure && node->failure->kind == ERROR_LIMIT) {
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
    if (keep_failure(node, &failure, error))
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

static struct error judge_member(const struct document *archive, const struct member *member,
                                 uint64_t present, struct allowance allowance)
{
    struct error failure = {0};
    if (member->offset == 0 && present == archive->source->size)
        fail_limit(&failure, 0,
                   "the archive contains itself, so it is nested deeper than the limit of %d",
                   LIMIT_NESTING);
    else if (present > allowance_count(allowance.bytes))
        fail_expansion(&failure, 0, allowance_count(allowance.bytes), "bytes");
    else if (present < member->size)
        fail_damaged(&failure, present, "its archive ends after %ju of its %ju bytes",
                     (uintmax_t)present, (uintmax_t)member->size);
    error_blame(&failure, archive->format);
    return failure;
}

struct node *member_lookup(struct node *archive, const struct document *document, uint32_t item,
                           struct error *error)
{
    const struct member *member = &document->archive.members[document->directory.items[item].index];
    struct node_key key = {archive, NODE_MEMBER, item, member->name};
    struct node *node = node_find(archive->tree, key);
    if (node || !(node = node_create(archive->tree, key, error)))
        return node;
    uint64_t present = member_bytes_present(document, member);
    node->depth = archive->kind == NODE_MEMBER ? archive->depth + 1 : 1;
    node->allowance = allowance_share(archive->allowance, document->archive.count, member->share);
    struct error failure = judge_member(document, member, present, node->allowance);
    node->codec = member->codec;
    node->stored = member_open(document, member, archive->tree->cache, error);
    if (node->stored && keep_failure(node, &failure, error))
        return node_register(node);
    node_release(node);
    return NULL;
}

static void parse(struct node *node, struct contents *contents)
{
    struct node_neighbours neighbours = neighbours_of(node);
    struct buffer path = {0};
    if (node_document_kind(node) == DOCUMENT_FONT)
        entry_append_path((struct entry){.node = node}, &path);
    struct known_file file = {
        .format = node->identity.format,
        .content = node->identity.content,
        .name = node->name,
        .path = buffer_string(&path),
        .options = &node->tree->options.formats,
        .neighbours = &neighbours.interface,
        .fair_share = allowance_count(node->allowance.members),
    };
    document_parse(&contents->document, &file);
    buffer_free(&path);
    if (compare_times(neighbours.companion_modified, contents->modified) > 0)
        contents->modified = neighbours.companion_modified;
}

static void contents_destroy(void *value)
{
    document_destroy(&((struct contents *)value)->document);
    free(value);
}

static void *contents_build(void *context, size_t *cost, struct error *error)
{
    struct node *node = context;
    struct contents *contents = calloc(1, sizeof *contents);
    if (!contents) {
        fail_memory(error);
        return NULL;
    }
    struct document *document = &contents->document;
    contents->modified = node->attributes.modified;
    if (node->failure)
        document->error = *node->failure;
    if (node->identity.format) {
        document->format = node->identity.format->name;
        if (document->error.kind != ERROR_LIMIT)
            parse(node, contents);
    }
    if (document->error.kind == ERROR_SYSTEM) {
        fail_with(error, &document->error);
        contents_destroy(contents);
        return NULL;
    }
    error_blame(&document->error, document->format);
    /* Thumbnail caches go by path and time, so each setting gets its own, up to a day earlier. */
    if (document->font.options_hash && contents->modified.tv_sec > INT32_MIN)
        contents->modified.tv_sec -= 1 + (time_t)(document->font.options_hash % 86400);
    *cost = sizeof *contents + document_cost(document);
    return contents;
}

struct contents *contents_acquire(struct node *node, struct cache_entry **pin, struct error *error)
{
    static const struct cache_kind kind = {contents_build, contents_destroy};
    *pin = cache_acquire(&node->cached, &kind, 0, node, error);
    return *pin ? cache_value(*pin) : NULL;
}
