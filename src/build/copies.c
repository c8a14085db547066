/*
 * Retro's games keep a font and its texture in every PAK that needs them, and take whichever copy
 * is nearest to hand. So a change to one is a change to all.
 */
#include <errno.h>

#include "base/source_compare.h"
#include "build/work.h"
#include "formats/writing/rebuild.h"
#include "tree/search.h"

struct copy_search {
    struct search search;
    struct work *work;
    const struct change *last; /* of those whose copies are sought */
};

static const struct format *archive_format(const struct origin *member)
{
    struct origin archive;
    bool has_one =
        member->kind == ORIGIN_MEMBER && origin_of(member->archive, &archive, &(struct error){0});
    return has_one ? archive.identity->format : NULL;
}

static bool has_copies(const struct change *change)
{
    const struct format *format = archive_format(&change->origin);
    return format && format->repeats_across_files;
}

/* The disc or zip around a file, or NULL. Each is a game of its own. */
static const struct node *medium_of(struct origin file)
{
    while (file.kind == ORIGIN_MEMBER && origin_of(file.archive, &file, &(struct error){0}))
        if (file.identity->format->takes_loose_files)
            return file.entry.node;
    return NULL;
}

enum likeness {
    ABSENT,
    SAME,
    DIFFERENT
};

/* A copy that is stored plain ends in padding, which a packed one lacks. */
static void compare_resources(struct source *a, struct source *b, bool *is_same,
                              struct error *error)
{
    uint64_t size = min_u64(a->size, b->size);
    if (max_u64(a->size, b->size) - size >= MOST_PADDING)
        return;
    struct source *first = source_range(a, 0, size, error);
    struct source *second = source_range(b, 0, size, error);
    if (first && second)
        source_compare(first, second, is_same, error);
    source_release(first);
    source_release(second);
}

/* Looks for the namesake of `original` in an archive. The caller releases `copy`. */
static enum likeness find_copy(struct entry archive, struct entry original, struct entry *copy,
                               struct error *error)
{
    struct origin first;
    struct origin second;
    struct error absence = {0};
    *copy = (struct entry){0};
    if (!original.node || !origin_of(original, &first, error))
        return ABSENT;
    if (!entry_lookup(archive, first.stored.name, copy, &absence) ||
        !origin_of(*copy, &second, error)) {
        if (absence.code != ENOENT)
            fail_with(error, &absence);
        return ABSENT;
    }
    struct source *a = origin_content(&first, error);
    struct source *b = origin_content(&second, error);
    bool is_same = false;
    if (a && b)
        compare_resources(a, b, &is_same, error);
    source_release(a);
    source_release(b);
    return is_same ? SAME : DIFFERENT;
}

/* An archive of a variant that is never written is another game's. */
static bool is_written(const struct origin *member, struct source *content)
{
    struct error error = {0};
    struct open_document opened;
    if (!entry_open_document(member->archive, &opened, &error))
        return true;
    struct buffer warnings = {0};
    struct member_change change = {.member = opened.document->directory.items[member->item].index,
                                   .stored = content,
                                   .is_plain = true};
    struct archive_rebuild trial = {.document = opened.document,
                                    .changes = &change,
                                    .change_count = 1,
                                    .warnings = &warnings,
                                    .error = &error};
    if (opened.document->error.kind == ERROR_NONE)
        archive_format(member)->rebuild_archive(&trial);
    source_release(trial.file);
    buffer_free(&warnings);
    entry_close_document(&opened);
    return error.kind != ERROR_UNSUPPORTED;
}

/* Adds the change to a copy, or tells why not. */
static void settle_copy(struct work *work, const struct change *copy, bool is_alike,
                        struct error *error)
{
    const struct change *own = work_find_change(work, copy->origin.entry);
    bool is_done = false;
    if (own)
        compare_resources(own->content, copy->content, &is_done, error);
    if (is_done || (own && !is_alike))
        return;
    if (!is_alike || !is_written(&copy->origin, copy->content))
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
                          .is_replacement = change->is_replacement};
    enum likeness likeness = find_copy(archive->entry, change->origin.entry, &file, &error);
    enum likeness partner = find_copy(archive->entry, change->partner, &copy.partner, &error);
    if (likeness != ABSENT && origin_of(file, &copy.origin, &error) && error.kind == ERROR_NONE)
        settle_copy(work, &copy, likeness == SAME && partner != DIFFERENT, &error);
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
        if (has_copies(change) && archive_format(&change->origin) == archive.identity->format &&
            change->origin.archive.node != archive.entry.node &&
            medium_of(change->origin) == medium_of(archive))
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
    while (first && !has_copies(first))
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
