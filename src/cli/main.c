#include <errno.h>
#include <malloc.h>
#include <stdio.h>

#include "cli/session.h"

static const char help[] =
    "Usage: glyphfs [OPTION]... SOURCE [MOUNTPOINT]\n"
    "       glyphfs -u MOUNTPOINT\n"
    "       glyphfs list [--json] SOURCE\n"
    "       glyphfs extract [--force] [OPTION]... SOURCE DEST\n"
    "       glyphfs missing [--encoding E] FONT TEXT...\n"
    "\n"
    "Mount a game's folder, or one file, and browse each bitmap font in it as a\n"
    "folder of PNGs and metrics. Without MOUNTPOINT, a folder is made and printed.\n"
    "\n"
    "  -u         unmount\n"
    "  list       every font at any depth: path, format, glyphs, line height\n"
    "  extract    write the same tree to DEST; overwrite only with --force\n"
    "  missing    characters of the text files that the font lacks or leaves blank\n"
    "\n"
    "SOURCE and FONT may reach into archives: REDALERT.MIX/local.mix/8point.fnt\n"
    "\n"
    "Options, as --name VALUE or -o name=VALUE:\n"
    "  --cache_size SIZE  the most memory for cached data (default 256M)\n"
    "  --codepage NAME    code page of fonts that name none, such as CP866\n"
    "  --palette FILE     a .gpl or 768-byte .pal for fonts that have no palette\n"
    "  --show PARTS       any of glyphs+metrics+preview+charts+atlas+export+images+other\n"
    "  --names FILE       more names to try for MIX members, one per line\n"
    "  --stats FILE       write counters there on SIGUSR1 and at exit\n"
    "  --open             open the mount in the file manager\n"
    "  -f, -d, -s         stay in the foreground; log every request; use one thread\n"
    "  -o allow_other     let other users in, as far as SOURCE does\n"
    "  -h, --help         show this text\n"
    "  -V, --version      show the version\n"
    "\n"
    "Exit status: 0 success; 1 a failure, or characters are missing; 2 wrong usage.\n"
    "See 'man glyphfs' for the layout of a mount, and for recipes.\n";

/* Left alone, glibc keeps freed streams and sheets in a heap for each thread. */
static void tune_allocator(void)
{
#ifdef __GLIBC__
    mallopt(M_MMAP_THRESHOLD, 256 << 10);
    mallopt(M_TRIM_THRESHOLD, 1 << 20);
    mallopt(M_ARENA_MAX, 2);
#endif
}

static enum status run_with_tree(const struct options *options)
{
    struct session session;
    enum status status = STATUS_FAILED;
    if (session_open(&session, options)) {
        /* A mount starts its own, in the process that stays. */
        if (options->command != COMMAND_MOUNT)
            housekeeper_start(&session.housekeeper);
        if (options->command == COMMAND_MOUNT)
            status = command_mount(&session);
        else if (options->command == COMMAND_LIST)
            status = command_list(&session);
        else if (options->command == COMMAND_EXTRACT)
            status = command_extract(&session);
        else if (options->command == COMMAND_BUILD && command_build)
            status = command_build(&session);
        else if (options->command == COMMAND_DRAFT && command_draft)
            status = command_draft(&session);
        else if (options->command == COMMAND_MISSING)
            status = command_missing(&session);
    }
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
