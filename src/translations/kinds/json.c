/* JSON shows its string values, but not its keys. A last comma passes. */
#include "text/json.h"

#include "translations/text_job.h"

struct json_reader {
    struct text_job *job;
    bool is_trial;             /* only the syntax is of interest */
    struct text_cursor cursor; /* at the start of the token */
    struct json_token token;
    size_t at;
};

static void advance(struct json_reader *json)
{
    struct text_job *job = json->job;
    json->token = json_next(job->text, (size_t)(job->end - job->text), &json->at);
    cursor_move(&json->cursor, job->text + json->token.start);
}

static bool fail_syntax(struct json_reader *json, const char *expected)
{
    return fail_input(json->job->error, "line %zu is not valid JSON: %s", json->cursor.line,
                      json->token.kind == JSON_END   ? "the file ends too early"
                      : json->token.kind == JSON_CUT ? "a quotation never ends"
                                                     : expected);
}

static bool take(struct json_reader *json, char sign)
{
    bool is_there = json->token.kind == sign;
    if (is_there)
        advance(json);
    return is_there;
}

/* Leaves it in the job's value. */
static bool read_quoted(struct json_reader *json)
{
    if (json->token.kind != JSON_STRING)
        return fail_syntax(json, "a key in quotes is expected");
    if (!json->is_trial &&
        !text_append_unescaped(json->job, json->cursor.at, json->cursor.at + json->token.size))
        return fail_syntax(json, "a \\u is malformed");
    return take(json, JSON_STRING);
}

static bool read_word(struct json_reader *json)
{
    char word[sizeof "-Infinity"] = "";
    memcpy(word, json->cursor.at, json->token.size < sizeof word ? json->token.size : 0);
    bool is_number = strchr("-0123456789", *json->cursor.at) &&
                     strspn(json->cursor.at, "+-.0123456789eE") == json->token.size;
    return ((is_number || is_one_of(word, " true false null NaN Infinity -Infinity ")) &&
            take(json, JSON_WORD)) ||
           fail_syntax(json, "a value is expected");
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
    if (json->token.kind == JSON_STRING)
        return read_quoted(json) && (json->is_trial || key_add_value(json->job, key, line));
    return read_word(json);
}

/* Several values may follow each other, as in JSON Lines. */
static bool read_all(struct text_job *job, bool is_trial, struct key root)
{
    struct json_reader json = {job, is_trial, {job->text, 1}};
    for (advance(&json); json.token.kind != JSON_END;)
        if (!read_value(&json, root, 0))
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
                   read_all(job, true, (struct key){0});
    job->error = error;
    return is_json;
}

static bool gather(struct text_job *job)
{
    return read_all(job, false, key_of_root(job));
}

const struct text_kind kind_json = {"JSON", " .json .jsonl ", .probe = probe, .gather = gather};
