/*
 * An INI file shows what follows the first = of a line. Westwood's games cut a line at any
 * semicolon and Windows does not, so only one after a blank is taken for a comment.
 */
#include "translations/text_job.h"

static const char *find_value_end(const char *start, const char *end, bool *is_cut)
{
    bool is_quoted = false;
    for (const char *at = start; at < end; at++) {
        is_quoted ^= *at == '"';
        if (*at == ';' && !is_quoted && (at[-1] == ' ' || at[-1] == '\t')) {
            *is_cut = true;
            end = at;
        }
    }
    while (end > start && (end[-1] == ' ' || end[-1] == '\t'))
        end--;
    return end;
}

static bool gather(struct text_job *job)
{
    bool ok = true;
    size_t cut_line = 0;
    for (struct text_line line = {0}; ok && text_next_line(job, &line);) {
        const char *sign = memchr(line.at, '=', (size_t)(line.end - line.at));
        if (*line.at == ';' || *line.at == '#' || *line.at == '[')
            continue;
        /* A line without a key may go on the value above it. */
        const char *start = sign ? sign + 1 + strspn(sign + 1, " \t") : line.at;
        bool is_cut = false;
        const char *end = find_value_end(start, line.end, &is_cut);
        for (const char *at = end; is_cut && !cut_line && at < line.end; at++)
            cut_line = (uint8_t)*at >= 0x80 ? line.number : 0;
        bool is_quoted = end - start >= 2 && *start == '"' && end[-1] == '"';
        ok = text_add_bytes(job, start + is_quoted,
                            (size_t)(end - start - 2 * (ptrdiff_t)is_quoted), line.number);
    }
    if (cut_line)
        text_notice(job, "what follows ' ;' is taken for a comment, as in line %zu", cut_line);
    return ok;
}

const struct text_kind kind_ini = {"INI", " .ini ", .gather = gather};
