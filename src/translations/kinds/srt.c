/* SubRip subtitles show the lines after a time code, without their tags. */
#include <strings.h>

#include "translations/text_job.h"

enum {
    LONGEST_TAG = 200
};

/* How many bytes the tag at `at` has, such as <i>, </font> or {\an8}; or 0. */
static size_t tag_size(const char *at, const char *end)
{
    const char *name = at + 1 + (at[1] == '/');
    bool is_html = *at == '<' && (strncasecmp(name, "font", strlen("font")) == 0 ||
                                  (*name && strchr("biusBIUS", *name) && name[1] == '>'));
    if (!is_html && !starts_with(at, "{\\"))
        return 0;
    const char *closer = memchr(at, is_html ? '>' : '}', min_u64((size_t)(end - at), LONGEST_TAG));
    return closer ? (size_t)(closer - at) + 1 : 0;
}

static bool is_time_code(struct text_line line)
{
    return line.at[0] >= '0' && line.at[0] <= '9' &&
           memmem(line.at, (size_t)(line.end - line.at), "-->", 3);
}

/* Players also show what follows a blank line inside a subtitle, so all but the numbers count. */
static bool gather(struct text_job *job)
{
    bool ok = true;
    bool has_begun = false;
    bool is_empty = true;
    for (struct text_line line = {0}; ok && text_next_line(job, &line);) {
        struct text_line next = line;
        bool is_number = line.at + strspn(line.at, "0123456789 ") == line.end &&
                         text_next_line(job, &next) && is_time_code(next);
        has_begun |= is_time_code(line);
        is_empty &= line.at == line.end;
        if (!has_begun || is_number || is_time_code(line))
            continue;
        for (const char *at = line.at; at < line.end;) {
            size_t size = tag_size(at, line.end);
            buffer_append(&job->value, at, size == 0);
            at += max_u64(size, 1);
        }
        ok = text_add(job, line.number);
    }
    return ok && (has_begun || is_empty || fail_input(job->error, "it has no time code with -->"));
}

const struct text_kind kind_srt = {"SubRip", " .srt ", .gather = gather};
