#include "tree/folders/font_finder.h"

#include <errno.h>
#include <stdlib.h>

#include "base/hash.h"
#include "tree/nodes/access.h"
#include "tree/nodes/tree_state.h"
#include "tree/search.h"

struct memo {
    struct hash_link in_table;
    struct list in_list;
    size_t size;
    char paths[];
};

struct run {
    struct search search;
    struct font_finder *finder;
    struct tree *tree;
    struct buffer *paths;
    struct list used_memos;
    unsigned passing_failures;
};

bool font_finder_init(struct font_finder *finder)
{
    list_init(&finder->all_memos);
    return hash_table_init(&finder->memos);
}

static void forget_all(struct font_finder *finder)
{
    for (struct list *link = finder->all_memos.next, *next; link != &finder->all_memos;
         link = next) {
        next = link->next;
        struct memo *memo = CONTAINER_OF(link, struct memo, in_list);
        hash_table_remove(&finder->memos, &memo->in_table);
        free(memo);
    }
    list_init(&finder->all_memos);
}

void font_finder_destroy(struct font_finder *finder)
{
    forget_all(finder);
    hash_table_destroy(&finder->memos);
}

static uint64_t hash_version(struct run *run, const struct host_stamp *stamp)
{
    const int64_t facts[] = {(int64_t)stamp->device, (int64_t)stamp->inode,   stamp->size,
                             stamp->modified.tv_sec, stamp->modified.tv_nsec, stamp->changed.tv_sec,
                             stamp->changed.tv_nsec};
    return hash_string(hash_bytes(run->tree->nodes.seed, facts, sizeof facts),
                       buffer_string(&run->search.path));
}

static bool recall(struct run *run, uint64_t version)
{
    for (struct hash_link *link = hash_table_chain(&run->finder->memos, version); link;
         link = link->next) {
        if (link->hash == version) {
            struct memo *memo = CONTAINER_OF(link, struct memo, in_table);
            buffer_append(run->paths, memo->paths, memo->size);
            list_remove(&memo->in_list);
            list_append(&run->used_memos, &memo->in_list);
            return true;
        }
    }
    return false;
}

static void search_and_remember(struct run *run, struct entry file, uint64_t version)
{
    size_t start = run->paths->size;
    unsigned failures = run->passing_failures;
    search_entry(&run->search, file);
    size_t size = run->paths->size - start;
    struct memo *memo = run->passing_failures == failures && !run->search.is_stopped
                            ? malloc(sizeof *memo + size)
                            : NULL;
    if (!memo)
        return;
    memo->size = size;
    if (size > 0)
        memcpy(memo->paths, run->paths->bytes + start, size);
    hash_table_insert(&run->finder->memos, &memo->in_table, version);
    list_append(&run->used_memos, &memo->in_list);
}

static void check_for_end(struct run *run)
{
    const struct tree *tree = run->tree;
    run->search.is_stopped = run->paths->failed || run->paths->size > LIMIT_TABLE_BYTES ||
                             (tree->is_closing && tree->is_closing(tree->mount));
}

/* Every user gets the same links, so in a shared mount they name only what all may read. */
static bool take_over(struct search *search, struct entry entry)
{
    struct run *run = CONTAINER_OF(search, struct run, search);
    struct error ignored = {0};
    struct stat status = {.st_mode = entry.node->attributes.mode};
    check_for_end(run);
    if (run->tree->options.is_shared &&
        ((node_is_host_folder(entry.node) && !entry_stat(entry, &status, &ignored)) ||
         !access_is_public(status.st_mode)))
        return true;
    if (!node_has_bytes(entry.node))
        return false;
    uint64_t version = hash_version(run, &node_host_file(entry.node)->stamp);
    if (!recall(run, version))
        search_and_remember(run, entry, version);
    return true;
}

static void visit(struct search *search, struct entry entry, enum document_kind kind)
{
    (void)entry;
    struct run *run = CONTAINER_OF(search, struct run, search);
    if (kind == DOCUMENT_FONT)
        buffer_append(run->paths, buffer_string(&search->path), search->path.size + 1);
    check_for_end(run);
}

static void complain(struct search *search, const struct error *error)
{
    CONTAINER_OF(search, struct run, search)->passing_failures += error->code != EACCES;
}

bool font_finder_run(struct font_finder *finder, struct tree *tree, struct buffer *paths,
                     struct error *error)
{
    struct run run = {
        .search = {visit, complain, take_over}, .finder = finder, .tree = tree, .paths = paths};
    list_init(&run.used_memos);
    search_entry(&run.search, tree_root(tree));
    buffer_free(&run.search.path);
    forget_all(finder);
    while (!list_is_empty(&run.used_memos)) {
        struct list *link = run.used_memos.next;
        list_remove(link);
        list_append(&finder->all_memos, link);
    }
    if (paths->size > LIMIT_TABLE_BYTES)
        return fail_limit(error, NO_OFFSET, "the fonts' paths take more than the limit of %d MiB",
                          (int)(LIMIT_TABLE_BYTES / MIB));
    return buffer_ok(paths, error) && (!run.search.is_stopped || fail_errno(error, EINTR));
}
