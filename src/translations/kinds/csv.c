/* CSV and TSV show their cells. */
#include <strings.h>

#include "translations/text_job.h"

/* The one that most lines have, outside quotes. Texts are full of commas, so those come last. */
static char find_separator(const struct text_job *job)
{
    static const char separators[] = {'\t', ';', ','};
    size_t lines[COUNT_OF(separators)] = {0};
    bool is_on_line[COUNT_OF(separators)] = {0};
    bool is_quoted = false;
    for (const char *at = job->text; at < job->end; at++) {
        is_quoted ^= *at == '"';
        for (size_t i = 0; !is_quoted && i < COUNT_OF(separators); i++) {
            lines[i] += *at == separators[i] && !is_on_line[i];
            is_on_line[i] = *at != '\n' && (is_on_line[i] || *at == separators[i]);
        }
    }
    size_t best = 0;
    for (size_t i = 1; i < COUNT_OF(separators); i++)
        best = lines[i] > lines[best] ? i : best;
    return separators[best];
}

/* Returns where the quotation ends, or NULL if it never does. */
static const char *read_quoted(struct buffer *cell, const char *at, const char *end, size_t *line)
{
    for (at++; at < end; at++) {
        if (*at == '"' && *++at != '"')
            return at;
        *line += *at == '\n';
        buffer_append_char(cell, *at);
    }
    return NULL;
}

static bool gather(struct text_job *job)
{
    const char *at = job->text;
    /* Excel's way to name the separator. */
    bool is_named = job->end - at >= 6 && strncasecmp(at, "sep=", 4) == 0 && at[5] == '\n';
    char separator = (char)(is_named ? at[4] : find_separator(job));
    size_t line = is_named ? 2 : 1;
    at += is_named ? 6 : 0;
    bool has_doubted_quote = false;

    for (size_t row = 1, column = 0; at < job->end; at++) {
        size_t first_line = line;
        if (*at == '"')
            at = read_quoted(&job->value, at, job->end, &line);
        if (!at)
            return fail_input(job->error, "the quotation in line %zu never ends", first_line);
        /* Many programs write a TSV without quoting, and then this was a mark of speech. */
        if (separator == '\t' && line > first_line && !has_doubted_quote &&
            (strchr(buffer_string(&job->value), '\t') || !strchr("\t\n", *at))) {
            text_notice(job, "a quotation mark joins lines %zu to %zu into one cell", first_line,
                        line);
            has_doubted_quote = true;
        }
        for (; at < job->end && *at != separator && *at != '\n'; at++)
            buffer_append_char(&job->value, *at);
        if (!table_add_cell(job, row, column, first_line))
            return false;

        column = *at == '\n' ? 0 : column + 1;
        row += *at == '\n';
        line += *at == '\n';
    }
    table_end(job);
    return true;
}

const struct text_kind kind_csv = {"CSV", " .csv .tsv ", .gather = gather};
