#include "build/ledger.h"

#include <errno.h>
#include <inttypes.h>

#include "base/escape.h"
#include "base/new_file.h"
#include "base/numbers.h"
#include "base/strings.h"
#include "edits/files.h"

static int compare_paths(const void *first, const void *second)
{
    return strcmp(((const struct ledger_line *)first)->path,
                  ((const struct ledger_line *)second)->path);
}

struct ledger_line *ledger_find(const struct ledger *ledger, const char *path)
{
    struct ledger_line wanted = {path};
    return ledger->sorted_count ? bsearch(&wanted, ledger->lines.items, ledger->sorted_count,
                                          sizeof wanted, compare_paths)
                                : NULL;
}

void ledger_put(struct ledger *ledger, struct ledger_line line)
{
    struct ledger_line *old = ledger_find(ledger, line.path);
    line.path = old ? old->path
                    : arena_text(&ledger->arena, line.path, strlen(line.path), &(struct error){0});
    if (old)
        *old = line;
    else if (line.path)
        array_push(&ledger->lines, line);
    else
        ledger->lines.failed = true;
}

void ledger_sort(struct ledger *ledger)
{
    array_sort(&ledger->lines, compare_paths);
    ledger->sorted_count = ledger->lines.count;
}

/* `copy` or `edited`, six numbers, and the escaped path. */
static void read_line(struct ledger *ledger, char *text)
{
    struct ledger_line line = {.is_edited = *text == 'e'};
    int64_t *const numbers[] = {&line.written.size,        &line.written.seconds,
                                &line.written.nanoseconds, &line.source.size,
                                &line.source.seconds,      &line.source.nanoseconds};
    char *at = strchr(text, '\t');
    for (size_t i = 0; at && *at == '\t' && i < COUNT_OF(numbers); i++)
        *numbers[i] = strtoll(at, &at, 10);
    struct buffer path = {0};
    if (at && *at == '\t')
        unescape(&path, at + 1, strlen(at + 1));
    line.path = buffer_string(&path);
    /* Files are removed by these paths, so none may lead out of OUT. */
    if (*line.path && *line.path != '/' && !starts_with(line.path, "../") &&
        !strstr(line.path, "/../"))
        ledger_put(ledger, line);
    buffer_free(&path);
}

bool ledger_load(struct ledger *ledger, int out, struct error *error)
{
    struct buffer text = {0};
    struct error failure = {0};
    char *rest = edit_file_load(out, LEDGER_NAME, &text, &failure) && *buffer_string(&text)
                     ? (char *)text.bytes
                     : NULL;
    while (rest)
        read_line(ledger, strsep(&rest, "\n"));
    buffer_free(&text);
    ledger_sort(ledger);
    if (failure.code != ENOENT)
        fail_with(error, &failure);
    return error->kind == ERROR_NONE && array_ok(&ledger->lines, error);
}

static void write_stamp(struct buffer *out, struct file_stamp stamp)
{
    buffer_printf(out, "%" PRId64 "\t%" PRId64 "\t%" PRId64 "\t", stamp.size, stamp.seconds,
                  stamp.nanoseconds);
}

bool ledger_save(struct ledger *ledger, int out, struct error *error)
{
    struct buffer text = {0};
    ledger_sort(ledger);
    buffer_append_string(&text, "# What glyphfs has put here. It leaves all other files alone.\n");
    for (size_t i = 0; i < ledger->lines.count; i++) {
        const struct ledger_line *line = &ledger->lines.items[i];
        if (line->is_dropped)
            continue;
        buffer_append_string(&text, line->is_edited ? "edited\t" : "copy\t");
        write_stamp(&text, line->written);
        write_stamp(&text, line->source);
        escape_value(&text, line->path, strlen(line->path));
        buffer_append_char(&text, '\n');
    }
    bool ok = array_ok(&ledger->lines, error) && buffer_ok(&text, error) &&
              new_file_save(out, LEDGER_NAME, &text, true, error);
    buffer_free(&text);
    return ok;
}

void ledger_free(struct ledger *ledger)
{
    array_free(&ledger->lines);
    arena_free(&ledger->arena);
}
