/* SubStation Alpha subtitles show the last field of each Dialogue line, without {tags} or drawings.
 */
#include <strings.h>

#include "translations/text_job.h"

enum {
    USUAL_COMMAS = 9
};

/* \p1 starts a drawing, and \p0 ends it. */
static void read_tags(const char *at, const char *end, bool *is_drawing)
{
    for (; at + 2 < end; at++)
        if (starts_with(at, "\\p") && at[2] >= '0' && at[2] <= '9')
            *is_drawing = at[2] != '0';
}

static void read_dialogue(struct text_job *job, const char *at, const char *end)
{
    const char *last_closer = memrchr(at, '}', (size_t)(end - at));
    for (bool is_drawing = false; at < end; at++) {
        if (*at == '{' && last_closer && last_closer > at) {
            const char *closer = memchr(at, '}', (size_t)(end - at));
            read_tags(at, closer, &is_drawing);
            at = closer;
        } else if (is_drawing) {
            continue;
        } else if (*at == '\\' && at[1] && strchr("Nnh{}", at[1])) {
            at++;
            text_append(job, *at == 'h'            ? 0xA0
                             : (*at | 0x20) == 'n' ? ESCAPED_CONTROL
                                                   : (uint8_t)*at);
        } else {
            buffer_append_char(&job->value, *at);
        }
    }
}

static bool has_key(struct text_line line, const char *key)
{
    return strncasecmp(line.at, key, strlen(key)) == 0;
}

static bool gather(struct text_job *job)
{
    size_t comma_count = USUAL_COMMAS;
    bool is_in_events = false;
    bool has_events = false;
    for (struct text_line line = {0}; text_next_line(job, &line);) {
        if (*line.at == '[')
            is_in_events = has_key(line, "[Events]");
        has_events |= is_in_events || has_key(line, "Dialogue:");
        bool is_format = is_in_events && has_key(line, "Format:");
        if (!is_format && !has_key(line, "Dialogue:"))
            continue;
        size_t count = 0;
        for (; line.at < line.end && (is_format || count < comma_count); line.at++)
            count += *line.at == ',';
        comma_count = is_format ? count : comma_count;
        if (count < comma_count)
            return fail_input(job->error, "line %zu has too few fields", line.number);
        read_dialogue(job, line.at, line.end);
        if (!text_add(job, line.number))
            return false;
    }
    return has_events || job->text == job->end || fail_input(job->error, "it has no [Events]");
}

const struct text_kind kind_ass = {"SubStation Alpha", " .ass .ssa ", .gather = gather};
