#include "tree/folders/font_finder.h"

#include <errno.h>
#include <stdlib.h>

#include "base/hash.h"
#include "tree/folders/root.h"
#include "tree/nodes/access.h"
#include "tree/nodes/tree_state.h"
#include "tree/search.h"

/* The fonts of one version of one real file. */
struct memo {
    struct hash_link in_table;
    struct list in_list;
    uint64_t last_run; /* the number of the newest search when this was last used */
    size_t size;
    char paths[];
};

struct font_finder {
    pthread_mutex_t lock;
    struct hash_table memos;
    struct list all_memos;
    uint64_t run_count;
};

struct run {
    struct search search;
    struct font_finder *finder;
    struct buffer *paths;
    unsigned passing_failures;
};

struct font_finder *font_finder_create(void)
{
    struct font_finder *finder = calloc(1, sizeof *finder);
    if (!finder || !hash_table_init(&finder->memos)) {
        free(finder);
        return NULL;
    }
    pthread_mutex_init(&finder->lock, NULL);
    list_init(&finder->all_memos);
    return finder;
}

static void forget_unused_since(struct font_finder *finder, uint64_t run_number)
{
    pthread_mutex_lock(&finder->lock);
    struct list *all = &finder->all_memos;
    for (struct list *link = all->next, *next; link != all; link = next) {
        next = link->next;
        struct memo *memo = CONTAINER_OF(link, struct memo, in_list);
        if (memo->last_run < run_number) {
            hash_table_remove(&finder->memos, &memo->in_table);
            list_remove(link);
            free(memo);
        }
    }
    pthread_mutex_unlock(&finder->lock);
}

void font_finder_destroy(struct font_finder *finder)
{
    if (!finder)
        return;
    forget_unused_since(finder, UINT64_MAX);
    hash_table_destroy(&finder->memos);
    pthread_mutex_destroy(&finder->lock);
    free(finder);
}

static uint64_t hash_version(const struct node *file, const char *path)
{
    const struct host_stamp *stamp = &node_host_file(file)->stamp;
    const int64_t facts[] = {(int64_t)stamp->device, (int64_t)stamp->inode,   stamp->size,
                             stamp->modified.tv_sec, stamp->modified.tv_nsec, stamp->changed.tv_sec,
                             stamp->changed.tv_nsec};
    return hash_string(hash_bytes(file->tree->nodes.seed, facts, sizeof facts), path);
}

static bool recall(struct run *run, uint64_t version)
{
    struct font_finder *finder = run->finder;
    pthread_mutex_lock(&finder->lock);
    struct hash_link *link = hash_table_chain(&finder->memos, version);
    while (link && link->hash != version)
        link = link->next;
    if (link) {
        struct memo *memo = CONTAINER_OF(link, struct memo, in_table);
        buffer_append(run->paths, memo->paths, memo->size);
        memo->last_run = finder->run_count;
    }
    pthread_mutex_unlock(&finder->lock);
    return link;
}

/* Keeps the run's paths from `start` on. */
static void remember(struct run *run, uint64_t version, size_t start)
{
    struct font_finder *finder = run->finder;
    size_t size = run->paths->size - start;
    struct memo *memo = malloc(sizeof *memo + size);
    if (!memo)
        return;
    memo->size = size;
    if (size > 0)
        memcpy(memo->paths, run->paths->bytes + start, size);
    pthread_mutex_lock(&finder->lock);
    memo->last_run = finder->run_count;
    hash_table_insert(&finder->memos, &memo->in_table, version);
    list_append(&finder->all_memos, &memo->in_list);
    pthread_mutex_unlock(&finder->lock);
}

bool font_finder_may_name(struct entry entry)
{
    struct error ignored = {0};
    struct stat status = {.st_mode = entry.node->attributes.mode};
    if (!entry.node->tree->options.is_shared)
        return true;
    if (node_is_host_folder(entry.node) && !folder_stat(entry, &status, &ignored))
        return false;
    return access_is_public(status.st_mode);
}

static bool take_over(struct search *search, struct entry entry)
{
    struct run *run = CONTAINER_OF(search, struct run, search);
    if (!font_finder_may_name(entry))
        return true;
    if (!node_has_bytes(entry.node))
        return false;
    uint64_t version = hash_version(entry.node, buffer_string(&search->path));
    if (recall(run, version))
        return true;
    size_t start = run->paths->size;
    unsigned failures = run->passing_failures;
    search_entry(search, entry);
    if (run->passing_failures == failures && !search->is_stopped)
        remember(run, version, start);
    return true;
}

static void visit(struct search *search, struct entry entry, enum document_kind kind)
{
    (void)entry;
    struct buffer *paths = CONTAINER_OF(search, struct run, search)->paths;
    if (kind == DOCUMENT_FONT)
        buffer_append(paths, buffer_string(&search->path), search->path.size + 1);
    if (paths->failed || paths->size > LIMIT_TABLE_BYTES)
        search->is_stopped = true;
}

static void complain(struct search *search, const struct error *error)
{
    if (error->code != EACCES)
        CONTAINER_OF(search, struct run, search)->passing_failures++;
}

bool tree_find_fonts(struct tree *tree, struct buffer *paths, struct error *error)
{
    struct font_finder *finder = tree->font_finder;
    struct run run = {
        .search = {.visit = visit, .complain = complain, .take_over = take_over},
        .finder = finder,
        .paths = paths,
    };
    pthread_mutex_lock(&finder->lock);
    uint64_t run_number = ++finder->run_count;
    pthread_mutex_unlock(&finder->lock);
    search_entry(&run.search, root_entry(tree));
    buffer_free(&run.search.path);
    if (paths->size > LIMIT_TABLE_BYTES)
        return fail_limit(error, NO_OFFSET, "the fonts' paths take more than the limit of %d MiB",
                          (int)(LIMIT_TABLE_BYTES / MIB));
    if (!buffer_ok(paths, error))
        return false;
    /* After an interrupt, the next search goes on from what this one has learnt. */
    if (run.search.is_stopped)
        return fail_errno(error, EINTR);
    forget_unused_since(finder, run_number);
    return true;
}
