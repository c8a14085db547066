#include <errno.h>
#include <fcntl.h>
#include <malloc.h>
#include <stdio.h>
#include <unistd.h>

#include "cli/desktop/desktop.h"
#include "cli/session.h"

/* Left alone, glibc keeps freed streams and sheets in a heap for each thread. */
static void tune_allocator(void)
{
#ifdef __GLIBC__
    /* Just above the kernel's largest read, which would otherwise be mapped afresh each time. */
    mallopt(M_MMAP_THRESHOLD, 260 << 10);
    mallopt(M_TRIM_THRESHOLD, 1 << 20);
    mallopt(M_ARENA_MAX, 2);
#endif
}

/*
 * A closed standard descriptor would go to the next file that is opened, even /dev/fuse. Each gets
 * a stand-in that is open the wrong way, so that using it still fails.
 */
static void fill_standard_descriptors(void)
{
    for (int descriptor = STDIN_FILENO; descriptor <= STDERR_FILENO; descriptor++)
        if (fcntl(descriptor, F_GETFD) < 0)
            open("/dev/null", descriptor == STDIN_FILENO ? O_WRONLY : O_RDONLY);
}

static enum status run_command(const struct options *options)
{
    const struct command *command = options->command;
    struct session session = {.options = options};
    if (!(command->options & OPTIONS_SOURCE))
        return command->run(&session);
    enum status status = STATUS_FAILED;
    if (session_open(&session, options)) {
        /* A mount starts its housekeeper itself, in the process that stays. */
        if (command != &command_mount)
            housekeeper_start(&session.housekeeper);
        status = command->run(&session);
    }
    return session_close(&session) ? status : STATUS_FAILED;
}

static enum status run(const struct options *options)
{
    if (options->wants_help)
        print_help(options->command->word ? NULL : options->command);
    else if (options->wants_version)
        printf("glyphfs %s (libfuse %s)\n", GLYPHFS_VERSION, mount_library_version());
    else
        return run_command(options);
    return STATUS_OK;
}

int main(int count, char **words)
{
    fill_standard_descriptors();
    tune_allocator();
    housekeeper_reserve_signal();
    struct options options;
    notices_begin();
    enum status status = options_parse(&options, count, words);
    if (!options.is_desktop)
        notices_drop();
    if (status == STATUS_OK)
        status = run(&options);
    options_free(&options);
    if (fflush(stdout) != 0 || ferror(stdout)) {
        struct error error = {0};
        fail_errno(&error, errno);
        status = report_failure("write to", "standard output", &error);
    }
    notices_show(status);
    return (int)status;
}
