#include <errno.h>
#include <fcntl.h>
#include <malloc.h>
#include <stdio.h>
#include <unistd.h>

#include "cli/session.h"

static const char help[] =
    "Usage: glyphfs [OPTION]... SOURCE [MOUNTPOINT]\n"
    "       glyphfs -u MOUNTPOINT\n"
    "       glyphfs list [--json] SOURCE\n"
    "       glyphfs extract [--force] [OPTION]... SOURCE DEST\n"
    "       glyphfs missing [--encoding E] FONT TEXT...\n"
    "       glyphfs draft [--font PATH]... [--from FONTFILE] [--into CODEPAGE]\n"
    "                     SOURCE EDITS TEXT...\n"
    "       glyphfs build SOURCE EDITS OUT\n"
    "\n"
    "Mount a game's folder, ROM, disc or zip, and browse each bitmap font in it as a\n"
    "folder of PNGs and metrics. Without MOUNTPOINT, a folder is made and printed.\n"
    "\n"
    "  -u         unmount\n"
    "  list       every font at any depth: path, format, glyphs, line height\n"
    "  extract    write the same tree to DEST; overwrite only with --force\n"
    "  missing    characters of the texts that FONT, or any font in it, cannot show\n"
    "  draft      draw those characters in each font's style, as files in EDITS\n"
    "  build      write the game files that EDITS changes to OUT\n"
    "\n"
    "SOURCE and FONT may reach into archives: REDALERT.MIX/local.mix/8point.fnt\n"
    "\n"
    "Options, as --name VALUE or -o name=VALUE:\n"
    "  --edits EDITS      show the fonts as build would write them\n"
    "  --codepage [PATTERN=]NAME\n"
    "                     code page or table file of fonts that name none; repeatable\n"
    "  --palette FILE     a .gpl, .pal or .act for fonts that have no palette\n"
    "  --ink COLOUR       such as E06C10, for fonts that have no colours of their own\n"
    "  --show PARTS       any of glyphs+metrics+preview+charts+atlas+export+ttf+\n"
    "                     images+other\n"
    "  --names FILE       more names to try for MIX members\n"
    "  -L, --follow_symlinks\n"
    "                     follow the symlinks in SOURCE\n"
    "  --cache_size SIZE  the most memory for cached data (default 256M)\n"
    "  --stats FILE       write counters there on SIGUSR1 and at exit\n"
    "  --open             open the mount in the file manager\n"
    "  -f, -d, -s         stay in the foreground; log every request; use one thread\n"
    "  -o allow_other     let other users in, as far as SOURCE does\n"
    "  -h, --help         show this text\n"
    "  -V, --version      show the version\n"
    "\n"
    "Exit status: 0 success; 1 a failure, or characters are missing; 2 wrong usage.\n"
    "See 'man glyphfs' for the layout of a mount and of EDITS, and for recipes.\n";

/* Left alone, glibc keeps freed streams and sheets in a heap for each thread. */
static void tune_allocator(void)
{
#ifdef __GLIBC__
    mallopt(M_MMAP_THRESHOLD, 256 << 10);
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

static enum status run_command(struct session *session)
{
    /* A mount starts its housekeeper itself, in the process that stays. */
    if (session->options->command == COMMAND_MOUNT)
        return command_mount(session);
    housekeeper_start(&session->housekeeper);
    switch (session->options->command) {
    case COMMAND_LIST:
        return command_list(session);
    case COMMAND_EXTRACT:
        return command_extract(session);
    case COMMAND_BUILD:
        return command_build(session);
    case COMMAND_DRAFT:
        return command_draft(session);
    default:
        return command_missing(session);
    }
}

static enum status run_with_tree(const struct options *options)
{
    struct session session;
    enum status status = session_open(&session, options) ? run_command(&session) : STATUS_FAILED;
    return session_close(&session) ? status : STATUS_FAILED;
}

static enum status run(const struct options *options)
{
    if (options->wants_help)
        fputs(help, stdout);
    else if (options->wants_version)
        printf("glyphfs %s (libfuse %s)\n", GLYPHFS_VERSION, mount_library_version());
    else
        return options->command == COMMAND_UNMOUNT ? command_unmount(options->operands[0])
                                                   : run_with_tree(options);
    return STATUS_OK;
}

int main(int count, char **words)
{
    fill_standard_descriptors();
    tune_allocator();
    housekeeper_reserve_signal();
    struct options options;
    enum status status = options_parse(&options, count, words);
    if (status == STATUS_OK)
        status = run(&options);
    options_free(&options);
    if (fflush(stdout) != 0 || ferror(stdout)) {
        struct error error = {0};
        fail_errno(&error, errno);
        status = report_failure("write to", "standard output", &error);
    }
    return (int)status;
}
