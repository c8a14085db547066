/* Reads a rebuilt archive back: each member must be the changed one, or else the original's. */
#include "build/work.h"

#include <stdlib.h>

#include "base/source.h"

/* A member that is served as a file. */
struct served {
    const struct member *member;
};

/* A rebuild may sort the members by id. Those without one keep their order. */
static int compare_served(const void *first, const void *second)
{
    const struct member *a = ((const struct served *)first)->member;
    const struct member *b = ((const struct served *)second)->member;
    int order = strcmp(a->id ? a->id : "", b->id ? b->id : "");
    return order ? order : (a > b) - (a < b);
}

static struct served *list_members(const struct document *document, size_t *count,
                                   struct error *error)
{
    const struct directory *directory = &document->directory;
    struct served *list = allocate(document->archive.count + 1, sizeof *list, error);
    if (!list)
        return NULL;
    for (uint32_t i = 0; i < directory->count; i++)
        if (directory->items[i].kind == ITEM_MEMBER)
            list[directory->items[i].index].member =
                &document->archive.members[directory->items[i].index];
    *count = 0;
    for (uint32_t i = 0; i < document->archive.count; i++)
        if (list[i].member)
            list[(*count)++] = list[i];
    qsort(list, *count, sizeof *list, compare_served);
    return list;
}

static int compare_with_change(const void *member, const void *change)
{
    return compare_u64(*(const uint32_t *)member, ((const struct member_change *)change)->member);
}

static bool check_member(const struct archive_rebuild *rebuild, const struct document *rebuilt,
                         const struct member *old, const struct member *found, struct cache *cache)
{
    struct error *error = rebuild->error;
    uint32_t number = (uint32_t)(old - rebuild->document->archive.members);
    const struct member_change *change = bsearch(&number, rebuild->changes, rebuild->change_count,
                                                 sizeof *change, compare_with_change);
    /* A name may come from a list in another member, which may have changed. */
    bool has_ids = old->id && found->id;
    if (strcmp(has_ids ? old->id : old->name, has_ids ? found->id : found->name) != 0)
        return fail_damaged(error, NO_OFFSET, "%.200s is lost", old->name);
    if (found->codec != (change && change->is_plain ? NULL : old->codec))
        return fail_damaged(error, NO_OFFSET, "%.200s is marked as packed otherwise", old->name);
    struct source *wanted =
        change ? source_retain(change->stored) : member_open(rebuild->document, old, cache, error);
    struct source *whole = wanted ? member_open(rebuilt, found, cache, error) : NULL;
    bool is_same = false;
    if (whole && whole->size >= wanted->size)
        (change ? source_compare_unpadded : source_compare)(wanted, whole, &is_same, error);
    source_release(whole);
    source_release(wanted);
    return is_same || fail_damaged(error, NO_OFFSET, "%.200s has other bytes", old->name);
}

static bool check_members(const struct archive_rebuild *rebuild, const struct document *rebuilt,
                          struct cache *cache, struct build_progress *progress)
{
    size_t old_count = 0;
    size_t new_count = 0;
    struct served *old = list_members(rebuild->document, &old_count, rebuild->error);
    struct served *found = list_members(rebuilt, &new_count, rebuild->error);
    bool ok =
        old && found &&
        (old_count == new_count || fail_damaged(rebuild->error, NO_OFFSET,
                                                "it has %zu members of %zu", new_count, old_count));
    uint64_t bytes = 0;
    *progress =
        (struct build_progress){.total = megabytes(rebuild->file->size), .what = "MB checked"};
    for (size_t i = 0; ok && i < old_count; i++) {
        ok = check_member(rebuild, rebuilt, old[i].member, found[i].member, cache);
        bytes += found[i].member->size;
        progress->done = min_u64(progress->total, megabytes(bytes));
    }
    free(old);
    free(found);
    return ok;
}

bool check_archive(const struct archive_rebuild *rebuild, struct known_file file,
                   struct cache *cache, struct build_progress *progress)
{
    struct document rebuilt = {0};
    file.content = rebuild->file;
    document_parse_with(&rebuilt, file, &(struct companions){0});
    bool ok = rebuilt.error.kind == ERROR_NONE ? check_members(rebuild, &rebuilt, cache, progress)
                                               : fail_with(rebuild->error, &rebuilt.error);
    document_destroy(&rebuilt);
    return ok;
}
