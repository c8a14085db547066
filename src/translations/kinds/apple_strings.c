/* Apple's .strings shows the value of each `"key" = "value";`, or the key if that stands alone. */
#include "text/json.h"
#include "translations/text_job.h"

struct strings_reader {
    struct text_job *job;
    struct text_cursor cursor;
    bool has_legacy_code;
};

/* The character after any blanks and comments. */
static char peek(struct strings_reader *reader)
{
    const char *at = reader->cursor.at;
    cursor_move(&reader->cursor, at + json_skip_blanks(at, (size_t)(reader->job->end - at), 0));
    return *reader->cursor.at;
}

/* `at` is after the backslash. Returns where the escape ends. */
static const char *read_escape(struct strings_reader *reader, const char *at, uint32_t *high)
{
    bool is_unit = *at == 'U' || *at == 'u';
    char digits[5] = "";
    size_t count = 0;
    while (count < (is_unit ? 4U : 3U) && at[is_unit + count] &&
           strchr(is_unit ? "0123456789abcdefABCDEF" : "01234567", at[is_unit + count]))
        count++;
    memcpy(digits, at + is_unit, count);
    uint32_t number = (uint32_t)strtoul(digits, NULL, is_unit ? 16 : 8);
    if (count == 0)
        buffer_append_char(&reader->job->value,
                           (char)(strchr("abfnrtv", *at) ? ESCAPED_CONTROL : *at));
    else if (is_unit || number < 0x80)
        text_append_utf16(reader->job, number, high);
    else
        reader->has_legacy_code = true;
    return count > 0 ? at + is_unit + count : at + 1;
}

/* Makes the job's value a string in quotes, or a bare word. */
static bool read_word(struct strings_reader *reader)
{
    struct text_job *job = reader->job;
    bool is_quoted = peek(reader) == '"';
    const char *at = reader->cursor.at + is_quoted;
    const char *end = find_unescaped(at, job->end, is_quoted ? "\"" : " \t\n=;\"");
    if (end == job->end || end == reader->cursor.at)
        return false;
    job->value.size = 0;
    for (uint32_t high = 0; at < end;) {
        if (*at == '\\')
            at = read_escape(reader, at + 1, &high);
        else
            buffer_append_char(&job->value, *at++);
    }
    cursor_move(&reader->cursor, end + is_quoted);
    return true;
}

static bool gather(struct text_job *job)
{
    struct strings_reader reader = {job, {job->text, 1}};
    if (peek(&reader) == '<') /* Xcode may have turned it into a property list */
        return kind_xml.gather(job);
    while (peek(&reader) || reader.cursor.at < job->end) {
        size_t line = reader.cursor.line;
        bool ok = read_word(&reader);
        if (ok && peek(&reader) == '=') {
            reader.cursor.at++;
            peek(&reader);
            line = reader.cursor.line;
            ok = read_word(&reader);
        }
        if (!ok || peek(&reader) != ';')
            return fail_input(job->error, "line %zu is not \"key\" = \"value\";", line);
        if (reader.has_legacy_code)
            return fail_input(job->error,
                              "line %zu has an octal escape in NeXTSTEP's encoding; "
                              "write the character itself",
                              line);
        reader.cursor.at++;
        if (!text_add(job, line))
            return false;
    }
    return true;
}

const struct text_kind kind_apple_strings = {".strings", " .strings ", .gather = gather};
