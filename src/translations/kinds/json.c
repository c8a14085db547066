/*
 * JSON shows its string values, but not its keys. It is read by recursive descent, as a library's
 * tree would take forty times the file's size. Comments, single quotes and last commas pass.
 */
#include <strings.h>

#include "translations/text_job.h"

struct json_reader {
    struct text_job *job;
    struct text_cursor cursor;
    bool is_trial; /* only the syntax is of interest */
};

static bool fail_syntax(struct json_reader *json, const char *expected)
{
    return fail_input(json->job->error, "line %zu is not valid JSON: %s", json->cursor.line,
                      json->cursor.at < json->job->end ? expected : "the file ends too early");
}

static bool take(struct json_reader *json, char sign)
{
    cursor_peek(&json->cursor);
    bool is_there = *json->cursor.at == sign;
    json->cursor.at += is_there;
    return is_there;
}

/* Leaves it in the job's value. */
static bool read_quoted(struct json_reader *json)
{
    struct text_job *job = json->job;
    if (*json->cursor.at != '"' && *json->cursor.at != '\'')
        return fail_syntax(json, "a key in quotes is expected");
    const char *end =
        find_unescaped(json->cursor.at + 1, job->end, (char[]){*json->cursor.at, '\0'});
    if (end == job->end)
        return fail_syntax(json, "a quotation never ends");
    if (!json->is_trial && !text_append_unescaped(job, json->cursor.at + 1, end))
        return fail_syntax(json, "a \\u is malformed");
    cursor_move(&json->cursor, end + 1);
    return true;
}

static bool read_word(struct json_reader *json)
{
    static const char *const words[] = {"true", "false", "null", "NaN", "Infinity", "-Infinity"};
    size_t size =
        strchr("-0123456789", *json->cursor.at) ? strspn(json->cursor.at, "+-.0123456789eE") : 0;
    for (size_t i = 0; size <= 1 && i < COUNT_OF(words); i++)
        size =
            strncasecmp(json->cursor.at, words[i], strlen(words[i])) == 0 ? strlen(words[i]) : size;
    json->cursor.at += size;
    return size > 0 || fail_syntax(json, "a value is expected");
}

static bool read_value(struct json_reader *json, struct key key, size_t depth);

static bool read_items(struct json_reader *json, struct key above, size_t depth, char closer)
{
    while (!take(json, closer)) {
        struct key key = above;
        if (closer == '}') {
            if (!read_quoted(json) ||
                !(take(json, ':') || fail_syntax(json, "a colon is expected")))
                return false;
            key = json->is_trial ? above : key_enter(json->job, above);
        }
        if (!read_value(json, key, depth))
            return false;
        if (!take(json, ','))
            return take(json, closer) || fail_syntax(json, "a comma is expected");
    }
    return true;
}

static bool read_value(struct json_reader *json, struct key key, size_t depth)
{
    if (!text_check_depth(json->job, depth, json->cursor.line))
        return false;
    if (take(json, '{'))
        return read_items(json, key, depth + 1, '}');
    if (take(json, '['))
        return read_items(json, key, depth + 1, ']');
    size_t line = json->cursor.line;
    if (*json->cursor.at == '"' || *json->cursor.at == '\'')
        return read_quoted(json) && (json->is_trial || key_add_value(json->job, key, line));
    return read_word(json);
}

/* Several values may follow each other, as in JSON Lines. */
static bool read_all(struct json_reader *json, struct key root)
{
    for (cursor_peek(&json->cursor); json->cursor.at < json->job->end; cursor_peek(&json->cursor))
        if (!read_value(json, root, 0))
            return false;
    return true;
}

/* Many an INI file and many a line of dialogue begin with a bracket too. */
static bool probe(struct text_job *job)
{
    const char *start = job->text + strspn(job->text, " \t\n");
    struct error *error = job->error;
    job->error = &(struct error){0};
    bool is_json = (*start == '{' || *start == '[') && strchr(start, '"') &&
                   read_all(&(struct json_reader){job, {start, 1}, true}, (struct key){0});
    job->error = error;
    return is_json;
}

static bool gather(struct text_job *job)
{
    return read_all(&(struct json_reader){job, {job->text, 1}}, key_of_root(job));
}

const struct text_kind kind_json = {"JSON", " .json .jsonl ", .probe = probe, .gather = gather};
