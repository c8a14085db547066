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
