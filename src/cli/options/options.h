/* The command line. An option is `--name value`, `--name=value` or `-o name=value`. */
#pragma once

#include "cli/command.h"
#include "fuse/mount.h"

/* The values of an option that may be repeated, in order. */
struct word_list {
    ARRAY_FIELDS(const char *);
};

struct ink_option {
    bool is_given;
    struct rgba colour; /* transparent unless one was given */
};

struct options {
    const struct command *command;
    const char **operands;
    size_t operand_count;
    size_t option_count;

    uint64_t cache_size;
    unsigned show;
    struct word_list codepages; /* each NAME, FILE or PATTERN=either */
    const char *palette;
    const char *names;
    const char *name_encoding;
    const char *game;
    const char *edits;
    const char *stats;
    const char *encoding;
    struct word_list columns;
    const char *ignored;
    const char *language;
    struct word_list fonts;
    const char *from;
    const char *redrawn;
    const char *into;
    struct ink_option ink;
    bool wants_help;
    bool wants_version;
    bool wants_unmount;
    bool follows_symlinks;
    bool opens;
    bool is_desktop;
    bool is_writable;
    bool is_whole;
    bool json;
    bool force;
    bool summary;
    bool sheets;
    bool stays_in_foreground;
    struct mount_settings mount;

    struct buffer fuse_options;
    struct arena arena;
};

/* Reports wrong usage itself. Free the options whatever the outcome. */
enum status options_parse(struct options *options, int count, char **words);
void options_free(struct options *options);
