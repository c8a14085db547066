/* `_fonts`: a relative symlink to every font. The search runs only when the folder is used. */
#include "tree/folders/fonts.h"
#include "tree/folders/root.h"
#include "tree/tree.h"

#include "base/clock.h"
#include "base/hash.h"
#include "tree/folders/font_finder.h"
#include "tree/nodes/tree_state.h"
#include <errno.h>
#include <limits.h>
#include <stdlib.h>

enum {
    FRESH_MILLISECONDS = 400
};

struct link {
    struct hash_link in_table;
    const char *name;
    const char *target;
    unsigned repeats;
};

struct font_links {
    struct tree *tree;
    pthread_mutex_t lock; /* held during a search, which so delays only this folder */
    struct font_finder finder;
    bool is_known;
    int64_t searched_at;
    struct arena arena;
    struct hash_table table;
    struct link *links;
    size_t count;
};

struct font_links *font_links_create(struct tree *tree)
{
    struct font_links *links = calloc(1, sizeof *links);
    if (!links)
        return NULL;
    links->tree = tree;
    pthread_mutex_init(&links->lock, NULL);
    if (font_finder_init(&links->finder) && hash_table_init(&links->table))
        return links;
    font_links_destroy(links);
    return NULL;
}

void font_links_destroy(struct font_links *links)
{
    if (!links)
        return;
    font_finder_destroy(&links->finder);
    hash_table_destroy(&links->table);
    arena_free(&links->arena);
    pthread_mutex_destroy(&links->lock);
    free(links);
}

static struct link *find(const struct font_links *links, const char *name)
{
    for (struct hash_link *at =
             hash_table_chain(&links->table, hash_string(links->tree->nodes.seed, name));
         at; at = at->next)
        if (strcmp(CONTAINER_OF(at, struct link, in_table)->name, name) == 0)
            return CONTAINER_OF(at, struct link, in_table);
    return NULL;
}

static const char *last_bytes_that_fit(struct buffer *text)
{
    const char *start = buffer_string(text);
    if (text->size <= LIMIT_NAME_BYTES || text->failed)
        return start;
    start += text->size - LIMIT_NAME_BYTES;
    for (int skipped = 0; skipped < 3 && (*start & 0xC0) == 0x80; skipped++)
        start++;
    return start;
}

static const char *make_name(struct font_links *links, const char *path, struct buffer *text)
{
    text->size = 0;
    for (; *path; path++)
        buffer_append(text, *path == '/' ? " - " : path, *path == '/' ? 3 : 1);
    size_t stem_size = text->size;
    struct link *namesake = find(links, last_bytes_that_fit(text));
    while (namesake && !text->failed && find(links, last_bytes_that_fit(text))) {
        text->size = stem_size;
        buffer_printf(text, "~%u", ++namesake->repeats);
    }
    return last_bytes_that_fit(text);
}

static bool add_link(struct font_links *links, const char *path, struct buffer *text,
                     struct error *error)
{
    struct link *link = &links->links[links->count];
    const char *name = make_name(links, path, text);
    link->name = arena_text(&links->arena, name, strlen(name), error);
    text->size = 0;
    buffer_printf(text, "../%s", path);
    link->target = arena_text(&links->arena, text->bytes, text->size, error);
    link->repeats = 1;
    if (!link->name || !link->target || !buffer_ok(text, error))
        return false;
    hash_table_insert(&links->table, &link->in_table,
                      hash_string(links->tree->nodes.seed, link->name));
    links->count++;
    return true;
}

static bool replace_links(struct font_links *links, const struct buffer *paths, struct error *error)
{
    while (links->count > 0)
        hash_table_remove(&links->table, &links->links[--links->count].in_table);
    arena_free(&links->arena);
    size_t count = 0;
    for (size_t at = 0; at < paths->size; at++)
        count += paths->bytes[at] == '\0';
    links->links = arena_array(&links->arena, count, sizeof *links->links, error);
    bool ok = links->links;
    struct buffer text = {0};
    for (size_t at = 0, size; ok && at < paths->size; at += size + 1) {
        const char *path = (const char *)paths->bytes + at;
        size = strlen(path);
        if (size + strlen("../") < PATH_MAX)
            ok = add_link(links, path, &text, error);
    }
    buffer_free(&text);
    return ok;
}

static bool refresh(struct font_links *links, struct error *error)
{
    if (links->is_known && milliseconds_now() - links->searched_at < FRESH_MILLISECONDS)
        return true;
    struct buffer paths = {0};
    links->is_known = font_finder_run(&links->finder, links->tree, &paths, error) &&
                      replace_links(links, &paths, error);
    links->searched_at = milliseconds_now();
    buffer_free(&paths);
    return links->is_known;
}

static bool still_leads_to_font(const struct node *link)
{
    struct error ignored = {0};
    struct entry target;
    enum document_kind kind;
    bool is_font = entry_lookup_path(tree_root(link->tree), link->link_target + strlen("../"),
                                     &target, &ignored) &&
                   entry_document_kind(target, &kind, &ignored) && kind == DOCUMENT_FONT;
    entry_release(target);
    return is_font;
}

static struct node *open_link(struct entry folder, const char *name, bool searches,
                              struct error *error)
{
    struct font_links *links = folder.node->tree->font_links;
    struct node *node = NULL;
    pthread_mutex_lock(&links->lock);
    if (!searches || refresh(links, error)) {
        const struct link *link = find(links, name);
        if (link)
            node = node_make_link(folder, name, link->target, error);
        else
            fail_errno(error, ENOENT);
    }
    pthread_mutex_unlock(&links->lock);
    return node;
}

/* A path through a link is looked up again and again, which must not start a search each time. */
static bool lookup(struct entry folder, const char *name, struct entry *found, struct error *error)
{
    struct error ignored = {0};
    found->node = open_link(folder, name, false, &ignored);
    if (found->node && still_leads_to_font(found->node))
        return true;
    node_release(found->node);
    found->node = open_link(folder, name, true, error);
    return found->node;
}

static bool open_listing(struct listing *listing, struct error *error)
{
    struct font_links *links = listing->folder.node->tree->font_links;
    pthread_mutex_lock(&links->lock);
    bool ok = refresh(links, error);
    pthread_mutex_unlock(&links->lock);
    return ok;
}

static bool next(struct listing *listing, uint64_t *position, struct entry *found,
                 struct error *error)
{
    struct font_links *links = listing->folder.node->tree->font_links;
    *found = (struct entry){0};
    pthread_mutex_lock(&links->lock);
    if (*position < links->count) {
        const struct link *link = &links->links[(*position)++];
        buffer_append_string(&listing->name, link->name);
        found->node = node_make_link(listing->folder, link->name, link->target, error);
    }
    pthread_mutex_unlock(&links->lock);
    return found->node;
}

const struct folder_kind fonts_folder = {
    .lookup = lookup, .next = next, .open = open_listing, .stat = root_stat, .may_change = true};
