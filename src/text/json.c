/* JSON shows its string values, but not its keys. */
#include <json.h>

#include "text/text_kinds.h"

#define LIMIT_JSON_DEPTH 512

static size_t count_lines(const char *at, const char *end)
{
    size_t count = 0;
    for (; at < end; at++)
        count += *at == '\n';
    return count;
}

/* Several values may follow each other, as in JSON Lines. */
static bool check_syntax(const struct text_job *job, json_tokener *tokener, struct error *error)
{
    const char *at = job->text;
    while ((at += strspn(at, " \t\n")) < job->end) {
        json_tokener_reset(tokener);
        json_object_put(json_tokener_parse_ex(tokener, at, (int)(job->end - at) + 1));
        enum json_tokener_error outcome = json_tokener_get_error(tokener);
        size_t size = json_tokener_get_parse_end(tokener);
        at += size;
        if (outcome != json_tokener_success || size == 0)
            return fail_input(error, "line %zu is not valid JSON: %s",
                              1 + count_lines(job->text, at < job->end ? at : job->end),
                              json_tokener_error_desc(outcome));
    }
    return true;
}

/* Passes blanks and the comments that json-c allows. */
static const char *skip_space(const char *at)
{
    for (;;) {
        at += strspn(at, " \t\n");
        const char *comment_end = at[0] == '/' && at[1] == '*' ? strstr(at + 2, "*/") : NULL;
        if (comment_end)
            at = comment_end + 2;
        else if (at[0] == '/' && at[1] == '/')
            at += strcspn(at, "\n");
        else
            return at;
    }
}

static const char *skip_string(const char *at, const char *end)
{
    char quote = *at++;
    while (at < end && *at != quote)
        at += *at == '\\' && at + 1 < end ? 2 : 1;
    return at < end ? at + 1 : end;
}

static bool add_string(const struct text_job *job, json_tokener *tokener, const char *at,
                       const char *end, size_t line)
{
    json_tokener_reset(tokener);
    json_object *string = json_tokener_parse_ex(tokener, at, (int)(end - at));
    if (!string)
        return fail_input(job->error, "line %zu is not valid JSON", line);
    struct buffer value = {0};
    buffer_append(&value, json_object_get_string(string),
                  (size_t)json_object_get_string_len(string));
    for (size_t i = 0; i < value.size; i++)
        value.bytes[i] = value.bytes[i] == '\n' ? ESCAPED_CONTROL : value.bytes[i];
    bool ok = text_job_add(job, &value, line);
    buffer_free(&value);
    json_object_put(string);
    return ok;
}

/* json-c keeps no line numbers, so it is handed the strings one by one. */
static bool add_strings(const struct text_job *job, json_tokener *tokener)
{
    size_t line = 1;
    const char *counted = job->text;
    for (const char *at = skip_space(job->text); at < job->end;) {
        const char *start = at;
        bool is_string = *at == '"' || *at == '\'';
        const char *end = is_string ? skip_string(at, job->end) : at + 1;
        at = skip_space(end);
        if (!is_string || *at == ':')
            continue;
        line += count_lines(counted, start);
        counted = start;
        if (!add_string(job, tokener, start, end, line))
            return false;
    }
    return true;
}

bool gather_json(const struct text_job *job)
{
    json_tokener *tokener = json_tokener_new_ex(LIMIT_JSON_DEPTH);
    if (!tokener)
        return fail_memory(job->error);
    bool ok = check_syntax(job, tokener, job->error) && add_strings(job, tokener);
    json_tokener_free(tokener);
    return ok;
}

bool is_json(const struct text_job *job)
{
    json_tokener *tokener = json_tokener_new_ex(LIMIT_JSON_DEPTH);
    if (!tokener)
        return false;
    bool is_valid = strchr(job->text, '"') && check_syntax(job, tokener, &(struct error){0});
    json_tokener_free(tokener);
    return is_valid;
}
