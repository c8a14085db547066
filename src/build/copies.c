/* Repeats a change to a Retro resource in its copies in other PAKs; see tree/edits/copies.h. */
#include <errno.h>

#include "base/source.h"
#include "build/work.h"
#include "tree/edits/copies.h"
#include "tree/edits/font_edit.h"
#include "tree/search.h"

struct copy_search {
    struct search search;
    struct work *work;
    const struct change *last; /* of those whose copies are sought */
};

/* Adds the change to a copy, or tells why not. */
static void settle_copy(struct work *work, const struct change *copy, bool is_alike,
                        struct error *error)
{
    const struct change *own = work_find_change(work, copy->origin.entry);
    bool is_done = false;
    if (own)
        source_compare_unpadded(own->content, copy->content, &is_done, error);
    if (is_done || (own && !is_alike))
        return;
    /* A variant that is never written is another game's. A damaged archive is an error. */
    struct error refusal = {0};
    bool is_foreign =
        !origin_check_writable(&copy->origin, false, &refusal) && refusal.code == ENOTSUP;
    if (!is_alike || is_foreign)
        log_warning(work->log, place_at(copy->cause),
                    "%s is another version of it, and stays as it is; a game that has both may use "
                    "either",
                    work_name(work, &copy->origin));
    else if (work_add_change(work, *copy))
        buffer_printf(&work->build->report, "%s: changed like its copy\n",
                      work_name(work, &copy->origin));
}

static void change_copy(struct work *work, const struct change *change,
                        const struct origin *archive)
{
    struct error error = {0};
    struct entry file;
    struct change copy = {.cause = change->cause,
                          .content = change->content,
                          .is_font = change->is_font,
                          .is_copy = true,
                          .is_replacement = change->is_replacement};
    enum copy_state likeness = find_copy(archive->entry, change->origin.entry, &file, &error);
    enum copy_state partner = find_copy(archive->entry, change->partner, &copy.partner, &error);
    if (likeness != COPY_ABSENT && origin_of(file, &copy.origin, &error) &&
        error.kind == ERROR_NONE)
        settle_copy(work, &copy, likeness == COPY_SAME && partner != COPY_DIFFERENT, &error);
    if (error.kind != ERROR_NONE)
        log_failure(work->log, place_at(change->cause), &error);
    entry_release(file);
    entry_release(copy.partner);
}

static void visit(struct search *search, struct entry entry, enum document_kind kind)
{
    struct copy_search *self = CONTAINER_OF(search, struct copy_search, search);
    struct origin archive;
    search->is_stopped = !work_goes_on(self->work);
    if (kind != DOCUMENT_ARCHIVE || !origin_of(entry, &archive, &(struct error){0}))
        return;
    for (const struct change *change = self->work->first_change;; change = change->next) {
        if (may_hold_copy(&archive, &change->origin))
            change_copy(self->work, change, &archive);
        if (change == self->last)
            return;
    }
}

static void complain(struct search *search, const struct error *error)
{
    struct work *work = CONTAINER_OF(search, struct copy_search, search)->work;
    log_warning(work->log, place_at(""), "%s was not searched for copies of what has changed: %s",
                buffer_string(&search->path), error_describe(error).line);
}

void change_copies(struct work *work)
{
    const struct change *first = work->first_change;
    while (first && !may_have_copies(&first->origin))
        first = first->next;
    if (!first)
        return;
    struct entry root = tree_root(work->build->tree);
    struct origin source;
    if (origin_of(root, &source, &(struct error){0}) &&
        (source.entry.node == first->origin.archive.node ||
         source.nesting == first->origin.nesting))
        log_warning(work->log, place_at(first->cause),
                    "the game's other archives may hold copies of it, and use them instead; to "
                    "change all, give the game's folder as SOURCE");
    struct copy_search self = {
        .search = {.visit = visit, .complain = complain}, .work = work, .last = work->last_change};
    search_entry(&self.search, root);
    buffer_free(&self.search.path);
}

static struct source *find_content(const void *work, struct entry file)
{
    const struct change *change = work_find_change(work, file);
    return change ? change->content : NULL;
}

void check_copied_textures(struct work *work)
{
    for (const struct change *change = work->first_change; change; change = change->next)
        if (change->is_copy && !change->is_font && change->partner.node)
            font_check_bystanders(change->origin.folder, change->partner, change->origin.entry,
                                  change->content, &(struct earlier_changes){find_content, work},
                                  place_at(change->cause), work->log);
}
