/* A plain file in EDITS takes the place of a member or a real file, unless it is the same. */
#include "build/work.h"

static bool is_kind(const struct identity *identity, enum document_kind kind)
{
    return identity->format && identity->format->kind == kind;
}

/* A game would choke on a font or an archive that glyphfs finds damaged. */
static bool check_soundness(struct work *work, const struct task *task, const struct origin *origin,
                            const struct identity *identity)
{
    const struct format *old_format = origin->identity->format;
    if (!is_kind(origin->identity, DOCUMENT_FONT) && !is_kind(origin->identity, DOCUMENT_ARCHIVE))
        return true;
    if (identity->format != old_format) {
        log_warning(work->log, place_at(task->path), "it is %s, but the game's file is %s",
                    identity->format ? identity->format->name : "of no format that glyphfs knows",
                    old_format->name);
        return true;
    }
    struct known_file file = origin_known_file(origin);
    struct document document = {0};
    file.content = identity->content;
    document_parse_with(&document, file, &(struct companions){0});
    error_blame(&document.error, old_format->name);
    bool is_sound = document.error.kind != ERROR_DAMAGED && document.error.kind != ERROR_SYSTEM;
    if (!is_sound)
        log_error(work->log, place_at(task->path), "%s; save it again",
                  error_describe(&document.error).line);
    document_destroy(&document);
    return is_sound;
}

static bool replace(struct work *work, const struct task *task, const struct origin *origin,
                    const struct identity *identity, struct error *error)
{
    struct source *file = &task->edit->source;
    uint64_t new_size = file->size;
    struct change change = {.origin = *origin,
                            .cause = task->path,
                            .content = file,
                            .is_font = is_kind(identity, DOCUMENT_FONT),
                            .is_replacement = true};
    /* A file that comes packed is not packed again. What its archive adds, no editor does. */
    if (identity->wrapper_count > 0 && !origin->stored.codec) {
        const struct identity *old = origin->identity;
        change.stored = file;
        if (old->wrapper_count == 0 || strcmp(old->wrappers[0], identity->wrappers[0]) != 0)
            log_warning(work->log, place_at(task->path),
                        "it is packed with %s, unlike the game's file; unpack it, and it gets what "
                        "that has",
                        identity->wrappers[0]);
    }
    struct source *old_content = origin_content(origin, error);
    if (old_content && check_soundness(work, task, origin, identity) &&
        work_add_change(work, change))
        buffer_printf(&work->build->report, "%s: replaced; %ju -> %ju bytes\n",
                      work_name(work, origin),
                      (uintmax_t)(change.stored ? origin->stored.stored : old_content)->size,
                      (uintmax_t)new_size);
    source_release(old_content);
    return old_content;
}

void replace_file(struct work *work, const struct task *task)
{
    struct error error = {0};
    struct origin origin;
    bool is_same = false;
    if (origin_of(task->entry, &origin, &error) &&
        origin_compare(&origin, &task->edit->source, &is_same, &error) && !is_same) {
        struct unknown_file file = origin.stored;
        struct identity identity;
        file.stored = &task->edit->source;
        file.codec = NULL;
        if (identify(&file, &identity, &error))
            replace(work, task, &origin, &identity, &error);
        source_release(identity.content);
    }
    if (error.kind != ERROR_NONE)
        log_failure(work->log, place_at(task->path), &error);
}
