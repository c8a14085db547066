/* Every option of glyphfs's own: its name, its group, where it is kept, and its help. */
#pragma once

#include "base/error.h"
#include "cli/command.h"
#include "cli/options/options.h"

struct option_spec {
    const char *name;
    enum option_group group; /* 0 if all commands take it */
    size_t field;            /* its offset in struct options */
    /* NULL for a flag. Otherwise it stores the value, or says what is wrong with it. */
    bool (*parse)(const char *value, void *field, struct error *error);
    const char *synopsis; /* these two are for --help, and optional */
    const char *help;
    char letter;
};

/* `text` is NAME or NAME=VALUE. A dash in the name counts as an underscore. */
const struct option_spec *option_named(const char *text);
const struct option_spec *option_lettered(char letter);

/* Whether an item of `-o` is for mount(8) or systemd, or asks for what a mount does anyway. */
bool option_needs_nothing(const char *text);

/* Prints the help of these groups, and of the options that all commands take. */
void print_options(unsigned groups);

/* The kinds of value that options take. Each stores into `field`, or says what it expected. */
bool parse_size(const char *value, void *field, struct error *error);     /* uint64_t */
bool parse_count(const char *value, void *field, struct error *error);    /* unsigned */
bool parse_id(const char *value, void *field, struct error *error);       /* struct setting */
bool parse_mask(const char *value, void *field, struct error *error);     /* struct setting */
bool parse_show(const char *value, void *field, struct error *error);     /* unsigned */
bool parse_path(const char *value, void *field, struct error *error);     /* const char * */
bool parse_paths(const char *value, void *field, struct error *error);    /* struct word_list */
bool parse_codepage(const char *value, void *field, struct error *error); /* struct word_list */
bool parse_ink(const char *value, void *field, struct error *error);      /* struct ink_option */
bool parse_game(const char *value, void *field, struct error *error);     /* const char * */
bool parse_encoding(const char *value, void *field, struct error *error); /* const char * */
bool parse_text_encoding(const char *value, void *field, struct error *error); /* const char * */
bool parse_redraw(const char *value, void *field, struct error *error);        /* const char * */
bool parse_column(const char *value, void *field, struct error *error);   /* struct word_list */
bool parse_ranges(const char *value, void *field, struct error *error);   /* const char * */
bool parse_language(const char *value, void *field, struct error *error); /* const char * */
