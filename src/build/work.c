#include "build/work.h"

#include <errno.h>

#include "base/escape.h"
#include "base/hash.h"
#include "base/interrupt.h"
#include "base/source.h"

const char *work_keep(struct work *work, struct buffer *text)
{
    struct error error = {0};
    const char *kept = buffer_ok(text, &error)
                           ? arena_text(&work->arena, buffer_string(text), text->size, &error)
                           : NULL;
    buffer_free(text);
    if (!kept)
        log_failure(work->log, place_at(work->build->edits_path), &error);
    return kept ? kept : "";
}

const char *work_name(struct work *work, const struct origin *origin)
{
    struct buffer path = {0};
    struct buffer name = {0};
    origin_append_path(origin, &path);
    escape_for_terminal(&name, buffer_string(&path));
    buffer_free(&path);
    return work_keep(work, &name);
}

bool work_goes_on(struct work *work)
{
    struct error error = {0};
    if (interrupt_check(&error))
        return true;
    return work->log->first.code != EINTR && log_failure(work->log, place_at(""), &error);
}

static uint64_t hash_of(struct entry entry)
{
    return hash_number(0, (uintptr_t)entry.node);
}

struct change *work_find_change(const struct work *work, struct entry entry)
{
    struct hash_link *link = hash_table_chain(&work->changes_by_node, hash_of(entry));
    for (; link; link = link->next) {
        struct change *change = CONTAINER_OF(link, struct change, in_table);
        if (change->origin.entry.node == entry.node)
            return change;
    }
    return NULL;
}

static void check_agreement(struct work *work, const struct change *earlier,
                            const struct change *later)
{
    struct error error = {0};
    bool is_same;
    if (!source_compare(earlier->content, later->content, &is_same, &error))
        log_failure(work->log, place_at(later->cause), &error);
    else if (!is_same)
        log_error(work->log, place_at(later->cause),
                  "it changes %s, which %s changes in another way; keep the edits in one place",
                  work_name(work, &later->origin), earlier->cause);
}

bool work_add_change(struct work *work, struct change change)
{
    struct change *earlier = work_find_change(work, change.origin.entry);
    if (earlier && earlier->is_shared && change.builds_on_shared) {
        source_retain(change.content);
        source_release(earlier->content);
        earlier->content = change.content;
        return true;
    }
    if (earlier) {
        check_agreement(work, earlier, &change);
        return false;
    }
    struct error error = {0};
    struct change *added = origin_check_writable(&change.origin, change.stored, &error)
                               ? arena_array(&work->arena, 1, sizeof *added, &error)
                               : NULL;
    if (!added)
        return log_failure(work->log, place_at(change.cause), &error);
    *added = change;
    added->next = NULL;
    entry_retain(added->origin.entry);
    entry_retain(added->partner);
    source_retain(added->content);
    source_retain(added->stored);
    hash_table_insert(&work->changes_by_node, &added->in_table, hash_of(added->origin.entry));
    if (work->last_change)
        work->last_change->next = added;
    else
        work->first_change = added;
    work->last_change = added;
    return true;
}
