/* Java's .properties show their values. */
#include <stdlib.h>
#include <unistr.h>

#include "text/text_kinds.h"

enum {
    UNIT_DIGITS = 4,
    UNIT_SIZE = 2 + UNIT_DIGITS
};

static bool read_unit(const char *at, const char *end, uint16_t *unit)
{
    char digits[UNIT_DIGITS + 1] = "";
    if (end - at < UNIT_SIZE || at[0] != '\\' || at[1] != 'u')
        return false;
    memcpy(digits, at + 2, UNIT_DIGITS);
    *unit = (uint16_t)strtoul(digits, NULL, 16);
    return strspn(digits, "0123456789abcdefABCDEF") == UNIT_DIGITS;
}

/* One \uXXXX, or a pair of surrogates. Returns where it ends, or NULL. */
static const char *read_character(struct buffer *out, const char *at, const char *end)
{
    uint16_t units[2];
    if (!read_unit(at, end, &units[0]))
        return NULL;
    ucs4_t character;
    int used = u16_mbtoucr(&character, units, read_unit(at + UNIT_SIZE, end, &units[1]) ? 2 : 1);
    if (used < 1)
        return NULL;
    unicode_append(out, character == '\n' ? ESCAPED_CONTROL : character);
    return at + (size_t)used * UNIT_SIZE;
}

bool unescape_java(struct buffer *out, const char *at, const char *end)
{
    while (at && at < end) {
        if (*at != '\\') {
            buffer_append_char(out, *at++);
        } else if (at + 1 == end) {
            at++;
        } else if (at[1] == 'u') {
            at = read_character(out, at, end);
        } else {
            buffer_append_char(out, (char)(strchr("fnrt", at[1]) ? ESCAPED_CONTROL : at[1]));
            at += 2 + (at[1] == '\n' ? strspn(at + 2, " \t\f") : 0);
        }
    }
    return at;
}

/* The first of `stops` that no backslash escapes. */
static const char *find_unescaped(const char *at, const char *end, const char *stops)
{
    while (at < end && !strchr(stops, *at))
        at += *at == '\\' && at + 1 < end ? 2 : 1;
    return at;
}

bool gather_properties(const struct text_job *job)
{
    struct buffer value = {0};
    bool ok = true;
    size_t line = 1;
    for (const char *at = job->text; ok && at < job->end;) {
        at += strspn(at, " \t\f");
        bool is_comment = *at == '#' || *at == '!';
        const char *end =
            is_comment ? text_job_line_end(job, at) : find_unescaped(at, job->end, "\n");
        const char *start = is_comment ? end : find_unescaped(at, end, "=: \t\f");
        start += strspn(start, " \t\f");
        if (*start == '=' || *start == ':')
            start += 1 + strspn(start + 1, " \t\f");
        ok = unescape_java(&value, start, end)
                 ? text_job_add(job, &value, line)
                 : fail_input(job->error, "line %zu has a malformed \\u", line);
        for (; at <= end; at++)
            line += *at == '\n';
    }
    buffer_free(&value);
    return ok;
}
