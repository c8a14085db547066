#include "cli/options.h"

#include <stdlib.h>

#include "base/limits.h"
#include "cli/option_values.h"

enum {
    WITH_TREE = COMMAND_MOUNT | COMMAND_LIST | COMMAND_EXTRACT | COMMAND_MISSING | COMMAND_BUILD |
                COMMAND_DRAFT,
    ANY_COMMAND = WITH_TREE | COMMAND_UNMOUNT,
};

struct option_spec {
    const char *name;
    char letter;
    unsigned commands;
    size_t field;
    /* NULL for a flag. Otherwise it stores the value, or says what is wrong with it. */
    bool (*parse)(const char *value, void *field, struct error *error);
};

#define FIELD(name) offsetof(struct options, name)

static const struct option_spec specs[] = {
    {"cache_size", 0, WITH_TREE, FIELD(cache_size), parse_size},
    {"codepage", 0, WITH_TREE, FIELD(codepages), parse_codepage},
    {"ink", 0, COMMAND_MOUNT | COMMAND_EXTRACT, FIELD(ink), parse_colour},
    {"font", 0, COMMAND_DRAFT, FIELD(fonts), parse_paths},
    {"from", 0, COMMAND_DRAFT, FIELD(from), parse_path},
    {"into", 0, COMMAND_DRAFT, FIELD(into), parse_path},
    {"palette", 0, WITH_TREE, FIELD(palette), parse_path},
    {"show", 0, WITH_TREE, FIELD(show), parse_show},
    {"names", 0, WITH_TREE, FIELD(names), parse_path},
    {"stats", 0, WITH_TREE, FIELD(stats), parse_path},
    {"open", 0, COMMAND_MOUNT, FIELD(opens)},
    {"json", 0, COMMAND_LIST, FIELD(json)},
    {"force", 0, COMMAND_EXTRACT, FIELD(force)},
    {"encoding", 0, COMMAND_MISSING | COMMAND_DRAFT, FIELD(encoding), parse_encoding},
    {"help", 'h', ANY_COMMAND, FIELD(wants_help)},
    {"version", 'V', ANY_COMMAND, FIELD(wants_version)},
    {"foreground", 'f', COMMAND_MOUNT, FIELD(stays_in_foreground)},
    {"debug", 'd', COMMAND_MOUNT, FIELD(mount.is_debugging)},
    {"single_thread", 's', COMMAND_MOUNT, FIELD(mount.is_single_threaded)},
    {"clone_fd", 0, COMMAND_MOUNT, FIELD(mount.clones_descriptor)},
    {"max_threads", 0, COMMAND_MOUNT, FIELD(mount.max_threads), parse_count},
    {"max_idle_threads", 0, COMMAND_MOUNT, FIELD(mount.max_idle_threads), parse_count},
};

struct command_spec {
    const char *name;
    enum command command;
    size_t fewest_operands;
    size_t most_operands;
    const char *operands;
};

static const struct command_spec commands[] = {
    {"mount", COMMAND_MOUNT, 1, 2, "SOURCE [MOUNTPOINT]"},
    {"unmount", COMMAND_UNMOUNT, 1, 1, "MOUNTPOINT"},
    {"list", COMMAND_LIST, 1, 1, "SOURCE"},
    {"extract", COMMAND_EXTRACT, 2, 2, "SOURCE DEST"},
    {"missing", COMMAND_MISSING, 2, SIZE_MAX, "FONT TEXT..."},
    {"build", COMMAND_BUILD, 3, 3, "SOURCE EDITS OUT"},
    {"draft", COMMAND_DRAFT, 3, SIZE_MAX, "SOURCE EDITS TEXT..."},
};

struct parsing {
    struct options *options;
    char **words;
    int left;
    bool is_given[COUNT_OF(specs)];
    const struct command_spec *command;
};

static const char *next_word(struct parsing *parsing)
{
    return parsing->left-- > 0 ? *parsing->words++ : NULL;
}

/* `text` is NAME or NAME=VALUE. A dash in the name counts as an underscore. */
static const struct option_spec *find_named(const char *text)
{
    for (const struct option_spec *spec = specs; spec < specs + COUNT_OF(specs); spec++) {
        size_t at = 0;
        while (spec->name[at] && spec->name[at] == (text[at] == '-' ? '_' : text[at]))
            at++;
        if (!spec->name[at] && (!text[at] || text[at] == '='))
            return spec;
    }
    return NULL;
}

static enum status apply(struct parsing *parsing, const struct option_spec *spec, const char *value)
{
    void *field = (char *)parsing->options + spec->field;
    struct error error = {0};
    parsing->is_given[spec - specs] = true;
    if (!spec->parse != !value)
        return report_usage("cannot use option %s: it %s value", spec->name,
                            value ? "takes no" : "needs a");
    if (!spec->parse)
        *(bool *)field = true;
    else if (!spec->parse(value, field, &error))
        return report_usage("cannot use %s '%s': %s", spec->name, value, error.cause);
    return STATUS_OK;
}

/* These speak to mount(8) or systemd, or set what a read-only mount has no use for. */
static bool is_for_fstab(const char *text)
{
    static const char *const words[] = {"defaults",    "auto",       "noauto",   "user",
                                        "users",       "nouser",     "owner",    "group",
                                        "nofail",      "_netdev",    "relatime", "norelatime",
                                        "strictatime", "nodiratime", "lazytime"};
    for (size_t i = 0; i < COUNT_OF(words); i++)
        if (strcmp(text, words[i]) == 0)
            return true;
    return !*text || strncmp(text, "x-", 2) == 0 || strncmp(text, "X-", 2) == 0 ||
           strncmp(text, "comment=", 8) == 0 || strncmp(text, "user=", 5) == 0;
}

static enum status take_list_item(struct parsing *parsing, const char *text,
                                  struct raw_name as_typed)
{
    struct options *options = parsing->options;
    const struct option_spec *spec = find_named(text);
    if (spec)
        return apply(parsing, spec, strchr(text, '=') ? strchr(text, '=') + 1 : NULL);
    options->mount.is_shared |= strcmp(text, "allow_other") == 0 || strcmp(text, "allow_root") == 0;
    if (!is_for_fstab(text))
        buffer_printf(&options->fuse_options, "%s%.*s", options->fuse_options.size ? "," : "",
                      (int)as_typed.size, as_typed.text);
    return STATUS_OK;
}

/* As in libfuse, a backslash keeps the next character, so a path may hold a comma. */
static enum status take_list(struct parsing *parsing, const char *list)
{
    if (!list)
        return report_usage("cannot use option -o: it needs a value");
    struct error error = {0};
    char *item = arena_array(&parsing->options->arena, strlen(list) + 1, 1, &error);
    if (!item)
        return report_failure("read", "the options", &error);
    for (const char *start = list; *start; start += *start == ',') {
        const char *at = start;
        size_t size = 0;
        for (; *at && *at != ','; at++)
            item[size++] = *(at += *at == '\\' && at[1]);
        enum status status =
            take_list_item(parsing, item, (struct raw_name){start, (size_t)(at - start)});
        if (status != STATUS_OK)
            return status;
        item += size + 1;
        start = at;
    }
    return STATUS_OK;
}

static enum status take_letters(struct parsing *parsing, const char *letters)
{
    for (; *letters; letters++) {
        if (*letters == 'o')
            return take_list(parsing, letters[1] ? letters + 1 : next_word(parsing));
        const struct option_spec *spec = specs;
        while (spec < specs + COUNT_OF(specs) && spec->letter != *letters)
            spec++;
        if (*letters == 'u' && parsing->command == commands)
            parsing->command = &commands[1];
        else if (spec == specs + COUNT_OF(specs))
            return report_usage("cannot use option -%c: there is no such option", *letters);
        else
            apply(parsing, spec, NULL);
    }
    return STATUS_OK;
}

static enum status take_long(struct parsing *parsing, const char *text)
{
    if (strcmp(text, "unmount") == 0)
        return take_letters(parsing, "u");
    const struct option_spec *spec = find_named(text);
    if (!spec)
        return report_usage("cannot use option --%s: there is no such option", text);
    const char *value = strchr(text, '=');
    if (value)
        return apply(parsing, spec, value + 1);
    return apply(parsing, spec, spec->parse ? next_word(parsing) : NULL);
}

/* Only the first operand can name a command, so a folder called `list` is `./list`. */
static void take_operand(struct parsing *parsing, const char *word, bool may_be_command)
{
    struct options *options = parsing->options;
    for (size_t i = 2; may_be_command && options->operand_count == 0 &&
                       parsing->command == commands && i < COUNT_OF(commands);
         i++) {
        if (strcmp(word, commands[i].name) == 0) {
            parsing->command = &commands[i];
            return;
        }
    }
    options->operands[options->operand_count++] = word;
}

static enum status check_fit(const struct parsing *parsing)
{
    const struct options *options = parsing->options;
    const struct command_spec *command = parsing->command;
    const char *verb = command->command == COMMAND_MISSING ? "run missing" : command->name;
    for (size_t i = 0; i < COUNT_OF(specs); i++)
        if (parsing->is_given[i] && !(specs[i].commands & command->command))
            return report_usage("cannot use option %s: it does not apply to %s", specs[i].name,
                                command->name);
    if (options->fuse_options.size > 0 && command->command != COMMAND_MOUNT)
        return report_usage("cannot use option %s: %s has no such option",
                            options->mount.fuse_options, command->name);
    if (options->operand_count < command->fewest_operands)
        return report_usage("cannot %s: it needs %s", verb, command->operands);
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
    struct parsing parsing = {options, words + 1, count - 1, .command = commands};
    enum status status = STATUS_OK;
    bool takes_options = true;
    for (const char *word; status == STATUS_OK && (word = next_word(&parsing));) {
        if (!takes_options || word[0] != '-' || !word[1])
            take_operand(&parsing, word, takes_options);
        else if (strcmp(word, "--") == 0)
            takes_options = false;
        else
            status =
                word[1] == '-' ? take_long(&parsing, word + 2) : take_letters(&parsing, word + 1);
    }
    options->command = parsing.command->command;
    options->mount.fuse_options = buffer_string(&options->fuse_options);
    options->stays_in_foreground |= options->mount.is_debugging;
    return status != STATUS_OK || options->wants_help || options->wants_version
               ? status
               : check_fit(&parsing);
}

void options_free(struct options *options)
{
    free(options->codepages.words);
    free(options->fonts.words);
    buffer_free(&options->fuse_options);
    arena_free(&options->arena);
}
