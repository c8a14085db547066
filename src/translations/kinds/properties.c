/* Java's .properties show their values. */
#include "translations/text_job.h"

static bool gather(struct text_job *job)
{
    bool ok = true;
    size_t line = 1;
    for (const char *at = job->text; ok && at < job->end;) {
        at += strspn(at, " \t\f");
        bool is_comment = *at == '#' || *at == '!';
        const char *end = is_comment ? at + strcspn(at, "\n") : find_unescaped(at, job->end, "\n");
        const char *start = is_comment ? end : find_unescaped(at, end, "=: \t\f");
        start += strspn(start, " \t\f");
        if (*start == '=' || *start == ':')
            start += 1 + strspn(start + 1, " \t\f");
        ok = text_append_unescaped(job, start, end)
                 ? text_add(job, line)
                 : fail_input(job->error, "line %zu has a malformed \\u", line);
        for (; at <= end; at++)
            line += *at == '\n';
    }
    return ok;
}

const struct text_kind kind_properties = {"Java properties", " .properties ", .gather = gather,
                                          .usual_encoding = "ISO-8859-1"};
