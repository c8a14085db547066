#include "tree/nodes/parsed.h"

#include <stdlib.h>

#include "base/paths.h"
#include "tree/edits/edition.h"
#include "tree/nodes/identity.h"
#include "tree/nodes/neighbours.h"
#include "tree/nodes/tree_state.h"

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

void node_append_path_in_source(struct node *node, struct buffer *out)
{
    struct buffer whole = {0};
    node_append_path(node, &whole);
    /* The route takes as many bytes as the same names with a slash after each. */
    size_t skipped = node->tree->route.size;
    buffer_append_string(out, whole.size > skipped ? buffer_string(&whole) + skipped : node->name);
    out->failed |= whole.failed;
    buffer_free(&whole);
}
