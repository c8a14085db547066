/* Packs each changed file as before, and rebuilds the archives around it, from the inside. */
#include <stdlib.h>

#include "base/array.h"
#include "base/source.h"
#include "build/work.h"
#include "formats/rebuild/rebuild.h"
#include "formats/rebuild/repack.h"

static bool log_refusal(struct work *work, const struct change *change, const struct origin *file,
                        const struct error *error)
{
    if (error->kind == ERROR_SYSTEM)
        return log_failure(work->log, place_at(change->cause), error);
    return log_error(work->log, place_at(change->cause), "%s cannot be rebuilt: %s",
                     work_name(work, file), error->cause);
}

static bool log_misreading(struct work *work, const struct change *change,
                           const struct origin *file, const struct error *error)
{
    if (error->kind == ERROR_SYSTEM)
        return log_failure(work->log, place_at(change->cause), error);
    return log_error(work->log, place_at(change->cause),
                     "the rebuilt %s does not read back (%s); unless the original is damaged, that "
                     "is a fault of glyphfs, so please report it",
                     work_name(work, file), error->cause);
}

static bool check_packed(const struct change *change, struct error *error)
{
    struct unknown_file file = change->origin.stored;
    file.stored = change->stored;
    file.most_unpacked = max_u64(file.most_unpacked, change->content->size);
    if (change->is_plain)
        file.codec = NULL;
    struct identity identity;
    struct source_end end = {0};
    struct source *content = NULL;
    bool is_same = false;
    if (identify(&file, &identity, error) &&
        (content = source_intact_part(identity.content, &end, error)))
        source_compare(content, change->content, &is_same, error);
    if (is_same && !change->is_plain &&
        identity.wrapper_count == change->origin.identity->wrapper_count)
        is_same = repack_read_back(change->origin.identity, &identity, error);
    /* Some compression is only taken off around a known format. */
    is_same |= change->is_replacement && !identity.format && error->kind == ERROR_NONE &&
               identity.wrapper_count < change->origin.identity->wrapper_count;
    source_release(content);
    source_release(identity.content);
    if (end.damage.kind != ERROR_NONE)
        return fail_with(error, &end.damage);
    return is_same || fail_damaged(error, NO_OFFSET, "it unpacks to other bytes");
}

static bool pack(struct work *work, struct change *change)
{
    const struct identity *identity = change->origin.identity;
    if (change->stored)
        return true;
    struct error error = {0};
    struct messages warnings = {0};
    struct repack repack = {
        .identity = identity, .content = change->content, .warnings = &warnings, .error = &error};
    bool ok = repack_file(&repack) || log_refusal(work, change, &change->origin, &error);
    change->stored = repack.file;
    change->is_plain = repack.is_plain;
    if (ok && warnings.count > 0)
        messages_append(&work->log->warnings, &warnings, work_name(work, &change->origin));
    messages_free(&warnings);
    if (ok && identity->wrapper_count > 0 && !check_packed(change, &error))
        return log_misreading(work, change, &change->origin, &error);
    return ok;
}

/* A changed member, and where it goes. */
struct insertion {
    struct change *change;
    size_t order;
    uint32_t member;
};

static int compare_archives(const void *first, const void *second)
{
    const struct insertion *a = first;
    const struct insertion *b = second;
    int order =
        compare_u64(entry_inode(a->change->origin.archive), entry_inode(b->change->origin.archive));
    return order ? order : compare_u64(a->order, b->order);
}

static int compare_members(const void *first, const void *second)
{
    return compare_u64(((const struct insertion *)first)->member,
                       ((const struct insertion *)second)->member);
}

/* Reads a rebuilt archive back: each member must be the changed one, or else the original's. */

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

/*
 * Parses a rebuilt archive and checks its members. `file` describes the original. A fault is left
 * in the rebuild's error.
 */
static bool check_archive(const struct archive_rebuild *rebuild, struct known_file file,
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

static void run_rebuild(struct work *work, const struct origin *archive,
                        struct archive_rebuild *rebuild, const struct insertion *insertions)
{
    const struct change *first = insertions[0].change;
    struct change change = {.origin = *archive, .cause = first->cause};
    if (!archive->identity->format->rebuild_archive(rebuild)) {
        size_t at =
            rebuild->refused_member ? (size_t)(rebuild->refused_member - rebuild->changes) : 0;
        log_refusal(work, insertions[at].change, archive, rebuild->error);
    } else if (!check_archive(rebuild, origin_known_file(archive), archive->stored.cache,
                              &work->build->progress)) {
        log_misreading(work, first, archive, rebuild->error);
    } else {
        messages_append(&work->log->warnings, rebuild->warnings, work_name(work, archive));
        change.content = rebuild->file;
        work_add_change(work, change);
    }
}

static bool insert_members(struct work *work, const struct origin *archive,
                           const struct document *document, struct insertion *insertions,
                           size_t count, struct error *error)
{
    struct member_change *members = calloc(count, sizeof *members);
    if (!members)
        return fail_memory(error);
    for (size_t i = 0; i < count; i++)
        insertions[i].member = document->directory.items[insertions[i].change->origin.item].index;
    qsort(insertions, count, sizeof *insertions, compare_members);
    for (size_t i = 0; i < count; i++) {
        const struct change *change = insertions[i].change;
        members[i] = (struct member_change){.member = insertions[i].member,
                                            .stored = change->stored,
                                            .is_plain = change->is_plain,
                                            .is_font = change->is_font};
    }
    struct messages warnings = {0};
    struct archive_rebuild rebuild = {.document = document,
                                      .changes = members,
                                      .change_count = (uint32_t)count,
                                      .warnings = &warnings,
                                      .error = &(struct error){0}};
    run_rebuild(work, archive, &rebuild, insertions);
    source_release(rebuild.file);
    messages_free(&warnings);
    free(members);
    return true;
}

static void rebuild_archive(struct work *work, struct insertion *insertions, size_t count)
{
    const struct change *first = insertions[0].change;
    struct error error = {0};
    struct origin archive;
    struct open_document opened;
    if (origin_of(first->origin.archive, &archive, &error) &&
        entry_open_document(archive.entry, &opened, &error)) {

        insert_members(work, &archive, opened.document, insertions, count, &error);
        entry_close_document(&opened);
    }
    if (error.kind != ERROR_NONE)
        log_failure(work->log, place_at(first->cause), &error);
}

/* Deals with the changes that have `nesting` archives around them. */
static void rebuild_level(struct work *work, unsigned nesting)
{
    ARRAY(struct insertion) list = {0};
    struct error error = {0};
    for (struct change *change = work->first_change; change; change = change->next) {
        if (change->origin.nesting != nesting || !work_goes_on(work))
            continue;
        work->build->progress =
            (struct build_progress){.total = megabytes(change->content->size), .what = "MB packed"};
        struct insertion insertion = {.change = change, .order = list.count};
        if (!pack(work, change))
            continue;
        change->is_output = origin_is_loose(&change->origin);
        if (!change->is_output)
            array_push(&list, insertion);
    }
    if (!array_ok(&list, &error))
        log_failure(work->log, place_at(""), &error);
    struct insertion *insertions = list.items;
    size_t count = list.count;
    array_sort(&list, compare_archives);
    for (size_t start = 0, end = 0; start < count && work_goes_on(work); start = end) {
        while (end < count && insertions[end].change->origin.archive.node ==
                                  insertions[start].change->origin.archive.node)
            end++;
        rebuild_archive(work, insertions + start, end - start);
    }
    array_free(&list);
}

void rebuild_archives(struct work *work)
{
    for (unsigned nesting = LIMIT_NESTING + 1; nesting-- > 0;)
        rebuild_level(work, nesting);
}
