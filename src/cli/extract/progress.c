#include "cli/extract/progress.h"

#include <errno.h>
#include <stdio.h>

#include "base/escape.h"
#include "cli/report.h"

void progress_init(struct progress *progress)
{
    *progress = (struct progress){.bar = bar_start(0)};
    progress->has_bar = progress->bar.is_shown;
    pthread_mutex_init(&progress->lock, NULL);
}

void progress_draw(struct progress *progress)
{
    if (!progress->has_bar || pthread_mutex_trylock(&progress->lock) != 0)
        return;
    bar_draw(&progress->bar, progress->handled, progress->expected, "files");
    pthread_mutex_unlock(&progress->lock);
}

void progress_fail(struct progress *progress, const char *action, const char *folder,
                   const char *name, const struct error *error)
{
    bool is_full = error->code == ENOSPC || error->code == EDQUOT;
    pthread_mutex_lock(&progress->lock);
    if (!progress->is_stopped) {
        bar_clear(&progress->bar);
        report_line("cannot %s %s%s%s: %s%s", action, folder, *folder && *name ? "/" : "", name,
                    error_describe(error).line,
                    is_full ? "; the disk is full, so free some space or extract less with --show"
                            : "");
        progress->failures++;
    }
    if (is_full)
        progress->is_stopped = true;
    pthread_mutex_unlock(&progress->lock);
}

void progress_note(struct progress *progress, const char *folder, const char *name,
                   const char *note)
{
    pthread_mutex_lock(&progress->lock);
    bar_clear(&progress->bar);
    report_line("%s%s%s %s", folder, *folder ? "/" : "", name, note);
    pthread_mutex_unlock(&progress->lock);
}

bool progress_finish(struct progress *progress, const char *destination)
{
    uintmax_t written = progress->written;
    uintmax_t existing = progress->existing;
    uintmax_t failures = progress->failures;
    bar_clear(&progress->bar);
    if (existing > 0)
        report_line("cannot write %ju file%s in %s: %s already; overwrite with --force", existing,
                    existing == 1 ? "" : "s", destination,
                    existing == 1 ? "it exists" : "they exist");
    struct buffer line = {0};
    buffer_printf(&line, "Extracted %ju file%s (%.1f MB) to ", written, written == 1 ? "" : "s",
                  (double)progress->bytes / 1e6);
    escape_for_terminal(&line, destination);
    if (failures > 0)
        buffer_printf(&line, "; %ju problem%s", failures, failures == 1 ? "" : "s");
    printf("%s%s\n", buffer_string(&line), progress->is_stopped ? "; stopped early" : "");
    buffer_free(&line);
    pthread_mutex_destroy(&progress->lock);
    return existing == 0 && failures == 0 && !progress->is_stopped;
}
