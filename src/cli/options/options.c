#include "cli/options/options.h"

#include <stdlib.h>

#include "base/array.h"
#include "base/limits.h"
#include "cli/options/option_table.h"
#include "text/ranges.h"

struct parsing {
    struct options *options;
    char **words;                    /* those that are left, up to a NULL */
    ARRAY(struct option_spec) given; /* each option that was met */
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
    array_push(&parsing->given, *spec);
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
static const struct command *choose_command(struct parsing *parsing)
{
    struct options *options = parsing->options;
    if (options->wants_unmount)
        return &command_unmount;
    const struct command *command =
        parsing->may_name_command ? command_named(options->operands[0]) : NULL;
    if (command == &command_build && options->is_desktop && !options->wants_help)
        command = &command_build_for_desktop;
    /* `glyphfs build mnt` mounts a folder, as it did in the releases without such a command. */
    size_t most = command_mount.most_operands;
    if (!command ||
        (command->fewest_operands > most && options->operand_count <= most && !options->wants_help))
        return &command_mount;
    options->operands++;
    options->operand_count--;
    return command;
}

static enum status check_fit(const struct parsing *parsing, const struct command *command)
{
    const struct options *options = parsing->options;
    const struct option_spec *given = parsing->given.items;
    for (size_t i = 0; i < parsing->given.count; i++)
        if (given[i].group && !(given[i].group & command->options))
            return report_usage("cannot use option %s: it does not apply to %s", given[i].name,
                                command->name);
    if (options->fuse_options.size > 0 && command != &command_mount)
        return report_usage("cannot use option %s: %s has no such option",
                            options->mount.fuse_options, command->name);
    if (options->is_writable && !options->edits && !options->is_desktop)
        return report_usage("cannot use option writable: it needs --edits, where the saves go");
    if (options->is_writable && mount_is_shared(&options->mount))
        return report_usage("cannot use option %s: only the owner may use a writable mount",
                            options->mount.allows_root ? "allow_root" : "allow_other");
    if (ranges_are_font(options->redrawn) && !options->from)
        return report_usage(
            "cannot use option redraw: 'font' needs --from, to take the letters from");
    if (options->operand_count < command->fewest_operands)
        return report_usage("cannot %s: it needs %s", command->verb ? command->verb : command->name,
                            command->operands);
    if (command->most_operands && options->operand_count > command->most_operands)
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
    /* A mistake must show on the desktop even if it stands before the option. */
    while (*parsing.words)
        options->is_desktop |= strcmp(next_word(&parsing), "--desktop") == 0;
    const struct command *command = choose_command(&parsing);
    options->command = command;
    options->is_writable |= options->is_desktop && command == &command_mount;
    options->option_count = parsing.given.count;
    options->mount.fuse_options = buffer_string(&options->fuse_options);
    options->stays_in_foreground |= options->mount.is_debugging;
    if (status == STATUS_OK && !options->wants_help && !options->wants_version)
        status = check_fit(&parsing, command);
    array_free(&parsing.given);
    return status;
}

void options_free(struct options *options)
{
    free(options->codepages.items);
    free(options->fonts.items);
    free(options->columns.items);
    buffer_free(&options->fuse_options);
    arena_free(&options->arena);
}
