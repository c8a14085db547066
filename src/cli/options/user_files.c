#include "cli/options/user_files.h"

#include <errno.h>
#include <stdlib.h>

#include "base/limits.h"
#include "text/table_file.h"
#include "text/text_file.h"
#include "tree/tree.h"

/* Reads `name` in the folder or archive `folder`. */
static bool load_member(const char *folder, const char *name, const struct user_files *files,
                        struct buffer *bytes, struct error *error)
{
    struct tree_options settings = {.cache_size = 64 * MIB,
                                    .show = SHOW_ALL,
                                    .formats.mix_names = &files->names,
                                    .reads_mounted_files = true};
    struct tree *tree = tree_open(folder, &settings, error);
    struct entry member;
    bool ok = tree && entry_lookup_path(tree_root(tree), name, &member, error);
    if (ok) {
        ok = entry_is_folder(member) ? fail_errno(error, EISDIR)
                                     : entry_read(member, 0, LIMIT_PALETTE_BYTES, bytes, error);
        entry_release(member);
    }
    tree_close(tree);
    return ok;
}

/* The path may go on into an archive, and may be one that starts inside SOURCE. */
static bool load_palette_bytes(const struct user_files *files, const struct options *options,
                               struct buffer *bytes, struct error *error)
{
    const char *path = options->palette;
    const char *slash = strrchr(path, '/');
    struct error cause = {0};
    if (text_file_load(path, bytes, &cause))
        return true;
    if (cause.code == ENOTDIR && slash) {
        char *folder = strndup(path, (size_t)(slash - path));
        bool ok = folder ? load_member(folder, slash + 1, files, bytes, error) : fail_memory(error);
        free(folder);
        return ok;
    }
    bool may_be_in_source = cause.code == ENOENT && *path != '/';
    return (may_be_in_source &&
            load_member(options->operands[0], path, files, bytes, &(struct error){0})) ||
           fail_with(error, &cause);
}

static bool load_palette(struct user_files *files, const struct options *options)
{
    struct buffer bytes = {0};
    struct error error = {0};
    bool ok = load_palette_bytes(files, options, &bytes, &error) &&
              palette_file_parse(&bytes, &files->palette, &error);
    if (!ok)
        report_failure("use palette", options->palette, &error);
    files->formats.font.palette = &files->palette;
    buffer_free(&bytes);
    return ok;
}

static bool load_names(struct user_files *files, const char *path)
{
    struct buffer bytes = {0};
    struct error error = {0};
    bool ok =
        text_file_load(path, &bytes, &error) && names_file_parse(&bytes, &files->names, &error);
    if (!ok)
        report_failure("use names", path, &error);
    buffer_free(&bytes);
    return ok;
}

/* Where the page or table begins in a value of `codepage`. A table's own path may hold a `=`. */
static const char *skip_pattern(const char *value)
{
    const char *rest = value;
    while (strchr(rest, '=') && !charmap_names_file(rest, NULL))
        rest = strchr(rest, '=') + 1;
    return rest;
}

bool check_codepage_option(const char *value, struct error *error)
{
    const char *page = skip_pattern(value);
    if (page == value + 1)
        return fail_input(error, "give a pattern before the =, such as '*.fnt=CP866'");
    /* A pipe can be read only once. */
    struct stat status;
    bool is_pipe = stat(page, &status) == 0 && S_ISFIFO(status.st_mode);
    return is_pipe || charmap_open(page, NULL, error);
}

static bool load_rule(struct user_files *files, const char *value, struct codepage_rule *rule,
                      struct error *error)
{
    const char *page = skip_pattern(value);
    rule->map = charmap_open(page, NULL, error);
    if (!rule->map || page == value)
        return rule->map;
    /* As a shell completes a folder's name. */
    size_t size = (size_t)(page - value) - 1;
    size -= size > 1 && value[size - 1] == '/';
    size_t start = size > 2 && strncmp(value, "./", 2) == 0 ? 2 : 0;
    rule->pattern = arena_text(&files->arena, value + start, size - start, error);
    return rule->pattern;
}

static bool load_rules(struct user_files *files, const struct word_list *values)
{
    struct font_options *font = &files->formats.font;
    struct error error = {0};
    font->rules = arena_array(&files->arena, values->count + 1, sizeof *font->rules, &error);
    for (; font->rule_count < values->count; font->rule_count++) {
        const char *value = values->items[font->rule_count];
        if (!font->rules || !load_rule(files, value, &font->rules[font->rule_count], &error)) {
            report_failure("use table", skip_pattern(value), &error);
            return false;
        }
    }
    return true;
}

bool user_files_load(struct user_files *files, const struct options *options)
{
    *files = (struct user_files){.formats.mix_names = &files->names,
                                 .formats.name_encoding = options->name_encoding,
                                 .formats.font.source = options->operands[0]};
    /* The names come first, since the palette may be a member that only they name. */
    return load_rules(files, &options->codepages) &&
           (!options->names || load_names(files, options->names)) &&
           (!options->palette || load_palette(files, options));
}

void user_files_check_patterns(const struct user_files *files)
{
    const struct font_options *font = &files->formats.font;
    for (size_t i = 0; i < font->rule_count; i++)
        if (font->rules[i].pattern && !font->rules[i].was_used)
            report_line("the --codepage pattern '%s' matches no font that leaves its encoding "
                        "open; 'glyphfs list' shows the fonts' paths",
                        font->rules[i].pattern);
}

void user_files_free(struct user_files *files)
{
    mix_names_free(&files->names);
    arena_free(&files->arena);
}
