/* Every option of glyphfs's own: its name, the commands that take it, and where it is kept. */
#pragma once

#include "cli/options/options.h"

struct option_spec {
    const char *name;
    unsigned commands;
    size_t field; /* its offset in struct options */
    /* NULL for a flag. Otherwise it stores the value, or says what is wrong with it. */
    bool (*parse)(const char *value, void *field, struct error *error);
    char letter;
};

/* `text` is NAME or NAME=VALUE. A dash in the name counts as an underscore. */
const struct option_spec *option_named(const char *text);
const struct option_spec *option_lettered(char letter);

/* Whether an item of `-o` is for mount(8) or systemd, or asks for what a mount does anyway. */
bool option_needs_nothing(const char *text);
