#include "cli/options/options.h"

#include <stdlib.h>

#include "base/limits.h"
#include "cli/options/option_table.h"

struct command_spec {
    const char *name;
    enum command command;
    const char *operands;
    size_t fewest_operands;
    size_t most_operands;
};

static const struct command_spec mount = {"mount", COMMAND_MOUNT, "SOURCE [MOUNTPOINT]", 1, 2};
static const struct command_spec unmount = {"unmount", COMMAND_UNMOUNT, "MOUNTPOINT", 1, 1};
static const struct command_spec named_commands[] = {
    {"list", COMMAND_LIST, "SOURCE", 1, 1},
    {"extract", COMMAND_EXTRACT, "SOURCE DEST", 2, 2},
    {"missing", COMMAND_MISSING, "FONT TEXT...", 2, SIZE_MAX},
    {"build", COMMAND_BUILD, "SOURCE EDITS OUT", 3, 3},
    {"draft", COMMAND_DRAFT, "SOURCE EDITS TEXT...", 3, SIZE_MAX},
};

struct parsing {
    struct options *options;
    char **words;        /* those that are left, up to a NULL */
    struct buffer given; /* the option_spec of each option that was met */
    bool is_after_dashes;
    bool may_name_command; /* the first operand stood before any `--` */
};

static const char *next_word(struct parsing *parsing)
{
    return *parsing->words ? *parsing->words++ : NULL;
}

static const char *value_in(const char *text)
{
    const char *equals = strchr(text, '=');
    return equals ? equals + 1 : NULL;
}

static enum status apply(struct parsing *parsing, const struct option_spec *spec, const char *value)
{
    void *field = (char *)parsing->options + spec->field;
    struct error error = {0};
    buffer_append(&parsing->given, spec, sizeof *spec);
    if (spec->parse && !value)
        return report_usage("cannot use option %s: it needs a value", spec->name);
    if (!spec->parse && value)
        return report_usage("cannot use option %s: it takes no value", spec->name);
    if (!spec->parse)
        *(bool *)field = true;
    else if (!spec->parse(value, field, &error))
        return report_usage("cannot use %s '%s': %s", spec->name, value, error.cause);
    return STATUS_OK;
}

/* As in libfuse, a backslash keeps the next character. Returns the size of the item as typed. */
static size_t copy_list_item(const char *list, char *item)
{
    size_t size = 0;
    for (; list[size] && list[size] != ','; size++) {
        if (list[size] == '\\' && list[size + 1])
            size++;
        *item++ = list[size];
    }
    return size;
}

/* What is not ours in the list of -o goes to libfuse, as it was typed. */
static enum status take_list(struct parsing *parsing, const char *list)
{
    if (!list)
        return report_usage("cannot use option -o: it needs a value");
    struct options *options = parsing->options;
    struct error error = {0};
    enum status status = STATUS_OK;
    while (status == STATUS_OK && *list) {
        char *item = arena_array(&options->arena, strlen(list) + 1, 1, &error);
        if (!item)
            return report_failure("read", "the options", &error);
        size_t size = copy_list_item(list, item);
        const struct option_spec *spec = option_named(item);
        if (spec)
            status = apply(parsing, spec, value_in(item));
        else if (!option_needs_nothing(item))
            buffer_printf(&options->fuse_options, "%s%.*s", options->fuse_options.size ? "," : "",
                          (int)size, list);
        list += list[size] == ',' ? size + 1 : size;
    }
    return status;
}

static enum status take_letters(struct parsing *parsing, const char *letters)
{
    for (; *letters; letters++) {
        if (*letters == 'o')
            return take_list(parsing, letters[1] ? letters + 1 : next_word(parsing));
        const struct option_spec *spec = option_lettered(*letters);
        if (!spec)
            return report_usage("cannot use option -%c: there is no such option", *letters);
        apply(parsing, spec, NULL);
    }
    return STATUS_OK;
}

static enum status take_long(struct parsing *parsing, const char *text)
{
    const struct option_spec *spec = option_named(text);
    if (!spec)
        return report_usage("cannot use option --%s: there is no such option", text);
    const char *value = value_in(text);
    if (!value && spec->parse)
        value = next_word(parsing);
    return apply(parsing, spec, value);
}

static enum status take_word(struct parsing *parsing, const char *word)
{
    struct options *options = parsing->options;
    if (parsing->is_after_dashes || word[0] != '-' || !word[1]) {
        if (options->operand_count == 0)
            parsing->may_name_command = !parsing->is_after_dashes;
        options->operands[options->operand_count++] = word;
        return STATUS_OK;
    }
    if (strcmp(word, "--") == 0) {
        parsing->is_after_dashes = true;
        return STATUS_OK;
    }
    return word[1] == '-' ? take_long(parsing, word + 2) : take_letters(parsing, word + 1);
}

/* Takes the command's name off the operands. A folder called `list` is `./list`. */
static const struct command_spec *choose_command(struct parsing *parsing)
{
    struct options *options = parsing->options;
    if (options->wants_unmount)
        return &unmount;
    for (size_t i = 0; parsing->may_name_command && i < COUNT_OF(named_commands); i++) {
        const struct command_spec *command = &named_commands[i];
        /* `glyphfs build mnt` mounted a folder before there was such a command, and still does. */
        bool yields_to_mount = command->fewest_operands > mount.most_operands &&
                               options->operand_count <= mount.most_operands;
        if (strcmp(options->operands[0], command->name) == 0 && !yields_to_mount) {
            options->operands++;
            options->operand_count--;
            return command;
        }
    }
    return &mount;
}

static enum status check_fit(const struct parsing *parsing, const struct command_spec *command)
{
    const struct options *options = parsing->options;
    const struct option_spec *given = (const void *)parsing->given.bytes;
    for (size_t i = 0; i < parsing->given.size / sizeof *given; i++)
        if (!(given[i].commands & command->command))
            return report_usage("cannot use option %s: it does not apply to %s", given[i].name,
                                command->name);
    if (options->fuse_options.size > 0 && command != &mount)
        return report_usage("cannot use option %s: %s has no such option",
                            options->mount.fuse_options, command->name);
    if (options->operand_count < command->fewest_operands)
        return report_usage("cannot %s%s: it needs %s",
                            command->command == COMMAND_MISSING ? "run " : "", command->name,
                            command->operands);
    if (options->operand_count > command->most_operands)
        return report_usage("cannot use operand '%s': %s takes only %s",
                            options->operands[command->most_operands], command->name,
                            command->operands);
    return STATUS_OK;
}

enum status options_parse(struct options *options, int count, char **words)
{
    struct error error = {0};
    *options = (struct options){.cache_size = 256 * MIB, .show = SHOW_ALL};
    options->operands =
        arena_array(&options->arena, (size_t)count, sizeof *options->operands, &error);
    if (!options->operands)
        return report_failure("read", "the options", &error);
    struct parsing parsing = {.options = options, .words = count > 0 ? words + 1 : words};
    enum status status = STATUS_OK;
    while (status == STATUS_OK && *parsing.words)
        status = take_word(&parsing, next_word(&parsing));
    const struct command_spec *command = choose_command(&parsing);
    options->command = command->command;
    options->mount.fuse_options = buffer_string(&options->fuse_options);
    options->stays_in_foreground |= options->mount.is_debugging;
    if (status == STATUS_OK && !options->wants_help && !options->wants_version)
        status = check_fit(&parsing, command);
    buffer_free(&parsing.given);
    return status;
}

void options_free(struct options *options)
{
    free(options->codepages.words);
    free(options->fonts.words);
    buffer_free(&options->fuse_options);
    arena_free(&options->arena);
}
