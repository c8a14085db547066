#include "build/work.h"
#include "edits/unfinished.h"

static void do_tasks(struct work *work)
{
    const struct task *tasks = work->tasks.items;
    struct build_progress *progress = &work->build->progress;
    *progress = (struct build_progress){.total = work->tasks.count, .what = "fonts and files"};
    for (; progress->done < progress->total && work_goes_on(work); progress->done++) {
        const struct task *task = &tasks[progress->done];
        if (S_ISDIR(task->edit->stamp.mode))
            edit_font(work, task);
        else
            replace_file(work, task);
    }
    if (work->renamed_count > 0)
        log_warning(work->log, place_at(work->first_renamed),
                    "`encoding` and `unicode` only tell glyphfs which letters a font has, so its "
                    "file stays as it is%s",
                    work->renamed_count > 1 ? ", as do those of other such fonts" : "");
}

static void free_work(struct work *work)
{
    const struct task *tasks = work->tasks.items;
    for (size_t i = 0; i < work->tasks.count; i++) {
        entry_release(tasks[i].entry);
        host_file_release(tasks[i].edit);
    }
    for (struct change *change = work->first_change; change; change = change->next) {
        source_release(change->content);
        source_release(change->stored);
        entry_release(change->partner);
        entry_release(change->origin.entry);
    }
    array_free(&work->tasks);
    array_free(&work->edited_fonts);
    hash_table_destroy(&work->changes_by_node);
    arena_free(&work->arena);
}

static bool begin_work(struct work *work, struct build *build)
{
    struct error error = {0};
    *work = (struct work){.build = build, .log = &build->log};
    build->progress.what = "fonts and files";
    if (hash_table_init(&work->changes_by_node))
        return true;
    fail_memory(&error);
    return log_failure(work->log, place_at(""), &error);
}

bool build_run(struct build *build)
{
    struct work work;
    if (!begin_work(&work, build))
        return false;
    find_tasks(&work);
    unfinished_warn(build->edits_path, work.log);
    do_tasks(&work);
    change_copies(&work);
    check_copied_textures(&work);
    /* Archives are tried even after an error, so that one run tells of all. */
    rebuild_archives(&work);
    if (build->log.error_count == 0)
        (build->is_whole ? write_whole_game : write_output)(&work);
    if (build->log.error_count == 0 && !build->is_whole)
        name_stale_files(&work);
    messages_summarise(&build->log.warnings);
    free_work(&work);
    return build->log.error_count == 0;
}

bool build_check_paths(struct build *build)
{
    struct work work;
    if (!begin_work(&work, build))
        return false;
    find_tasks(&work);
    free_work(&work);
    return build->log.error_count == 0;
}

void build_free(struct build *build)
{
    log_free(&build->log);
    buffer_free(&build->report);
}
