#include "cli/command.h"

#include "cli/options/option_table.h"

#define LIST_COMMAND(name) &command_##name,
static const struct command *const commands[] = {COMMANDS(LIST_COMMAND) NULL};

const struct command *command_named(const char *name)
{
    const struct command *const *at = commands;
    while (*at && ((*at)->word || strcmp((*at)->name, name) != 0))
        at++;
    return *at;
}

void print_usage(FILE *out, const struct command *command)
{
    for (const struct command *const *at = commands; *at; at++)
        if (!command || *at == command)
            fprintf(out, "%s glyphfs %s\n", command || at == commands ? "Usage:" : "      ",
                    (*at)->usage);
}

static void print_summaries(void)
{
    printf("%s\n\n", command_mount.summary);
    for (const struct command *const *at = commands + 1; *at; at++)
        if ((*at)->summary)
            printf("  %-10s %s\n", (*at)->word ? (*at)->word : (*at)->name, (*at)->summary);
    puts("\nSOURCE and FONT may reach into archives: REDALERT.MIX/local.mix/8point.fnt");
}

void print_help(const struct command *command)
{
    print_usage(stdout, command);
    putchar('\n');
    if (command)
        printf("%s: %s\n", command->name, command->summary);
    else
        print_summaries();
    puts("\nOptions, as --name VALUE or -o name=VALUE:");
    print_options((command ? command : &command_mount)->options);
    puts("\nExit status: 0 success; 1 a failure, or characters are missing; 2 wrong usage.\n"
         "See 'man glyphfs' for mounts, and 'man glyphfs-translate' for texts and EDITS.");
}
