/* `glyphfs build`: shows progress and reports; build/ does the work. */
#include "build/build.h"

#include <stdio.h>
#include <stdlib.h>
#include <sys/resource.h>

#include "base/interrupt.h"
#include "cli/bar.h"
#include "cli/session.h"

enum {
    BAR_DELAY = 300 /* milliseconds */
};

static atomic_bool is_stopped;

struct watcher {
    const struct build *build;
    struct bar bar;
};

/* All long work asks this, which makes it the place to draw the bar. */
static bool draw_and_ask(void *context)
{
    struct watcher *watcher = context;
    const struct build_progress *progress = &watcher->build->progress;
    bar_draw(&watcher->bar, progress->done, progress->total, progress->what);
    return is_stopped;
}

/* Every file of OUT stays open until all are whole. */
static void allow_many_files(void)
{
    struct rlimit limit;
    if (getrlimit(RLIMIT_NOFILE, &limit) != 0)
        return;
    limit.rlim_cur = limit.rlim_max;
    setrlimit(RLIMIT_NOFILE, &limit);
}

static enum status print_outcome(struct build *build)
{
    uint32_t errors = build->log.error_count;
    const char *outcome = build->has_begun_copying
                              ? "OUT is not whole yet, and the next run will go on"
                              : "nothing was written";
    if (errors > 0 && is_stopped) {
        report_line("stopped; %s", outcome);
        return STATUS_FAILED;
    }
    report_messages("warning: ", &build->log.warnings);
    report_messages("", &build->log.errors);
    if (errors > 0) {
        report_line("%u error%s; %s", errors, errors == 1 ? "" : "s", outcome);
        return STATUS_FAILED;
    }
    fputs(buffer_string(&build->report), stdout);
    if (build->written_count == 0 && !build->is_whole)
        puts("Nothing to write: the edits change no file of SOURCE");
    return STATUS_OK;
}

static enum status run(struct session *session)
{
    const char *out_name = session->options->operands[2];
    struct error error = {0};
    char *out_path =
        session_resolve_output(session, out_name, session->options->operands[1], &error);
    if (!out_path)
        return report_failure("build in", out_name, &error);
    struct build build = {.tree = session->tree,
                          .edits_path = session->options->operands[1],
                          .out_path = out_path,
                          .out_name = out_name,
                          .guard = &session->guard,
                          .is_whole = session->options->is_whole,
                          .ink = session->options->ink.is_given ? &session->options->ink.colour
                                                                : NULL};
    struct watcher watcher = {.build = &build, .bar = bar_start(BAR_DELAY)};
    allow_many_files();
    stop_on_signals(&is_stopped);
    interrupt_watch((struct interrupt){.is_pending = draw_and_ask, .context = &watcher});
    build_run(&build);
    interrupt_watch((struct interrupt){0});
    bar_clear(&watcher.bar);
    enum status status = print_outcome(&build);
    build_free(&build);
    free(out_path);
    return status;
}

const struct command command_build = {
    .name = "build",
    .usage = "build [--whole] SOURCE EDITS OUT",
    .operands = "SOURCE EDITS OUT",
    .summary = "write the game files that EDITS changes to OUT",
    .fewest_operands = 3,
    .most_operands = 3,
    .options = OPTIONS_SOURCE | OPTIONS_INK | OPTIONS_BUILD | OPTIONS_DESKTOP,
    .run = run,
};
