/* What a command tells the command line of itself. A new one is a file, and a word in COMMANDS. */
#pragma once

#include <stdio.h>

#include "cli/report.h"

struct session;

/* Options come in groups, and a command takes whole groups; see cli/options/option_table.c. */
enum option_group {
    OPTIONS_SOURCE = 1 << 0,  /* how SOURCE is read */
    OPTIONS_READING = 1 << 1, /* what is seen of it */
    OPTIONS_PICTURES = 1 << 2,
    OPTIONS_MOUNT = 1 << 3,
    OPTIONS_UNMOUNT = 1 << 4,
    OPTIONS_LIST = 1 << 5,
    OPTIONS_FORCE = 1 << 6,
    OPTIONS_TEXTS = 1 << 7,
    OPTIONS_DRAFT = 1 << 8,
    OPTIONS_MISSING = 1 << 9,
    OPTIONS_DESKTOP = 1 << 10,
    OPTIONS_INK = 1 << 11,
    OPTIONS_BUILD = 1 << 12,
};

struct command {
    const char *name;
    const char *word; /* what the user types, if not `name`; empty for the mount */
    const char *verb; /* for "cannot VERB", if `name` is not a verb */
    const char *usage;
    const char *operands;
    const char *summary; /* NULL for another form of a command */
    size_t fewest_operands;
    size_t most_operands;  /* 0 for any number */
    unsigned options;      /* enum option_group; with OPTIONS_SOURCE, the first operand is opened */
    bool needs_no_letters; /* so no font's glyphs are looked at */
    enum status (*run)(struct session *session);
};

/* In the order of --help. */
#define COMMANDS(X)                                                                                \
    X(mount)                                                                                       \
    X(unmount) X(list) X(extract) X(missing) X(draft) X(recode) X(build) X(build_for_desktop)

#define DECLARE_COMMAND(name) extern const struct command command_##name;
COMMANDS(DECLARE_COMMAND)

/* NULL if no command has this name. The mount and -u have none. */
const struct command *command_named(const char *name);

/* For NULL, these tell of all commands. */
void print_usage(FILE *out, const struct command *command);
void print_help(const struct command *command);
