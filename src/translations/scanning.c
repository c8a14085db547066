/* What the kinds share in scanning text: escapes, UTF-16, blanks and comments. */
#include "base/unicode.h"
#include "translations/text_job.h"

enum {
    UNIT_DIGITS = 4,
    HIGH_SURROGATES = 0xD800,
    SURROGATE_COUNT = 0x400,
    REPLACEMENT_CHARACTER = 0xFFFD
};

void text_append(struct text_job *job, uint32_t character)
{
    if (!unicode_is_valid(character))
        character = REPLACEMENT_CHARACTER;
    unicode_append(&job->value, character < ' ' ? ESCAPED_CONTROL : character);
}

void text_flatten(struct text_job *job)
{
    for (size_t i = 0; i < job->value.size; i++)
        if (job->value.bytes[i] == '\n')
            job->value.bytes[i] = ESCAPED_CONTROL;
}

void text_append_utf16(struct text_job *job, uint32_t unit, uint32_t *high)
{
    bool is_high = unit - HIGH_SURROGATES < SURROGATE_COUNT;
    uint32_t pair = unicode_of_surrogates(*high, unit);
    if (!is_high)
        text_append(job, pair == NO_CHARACTER ? unit : pair);
    *high = is_high ? unit : 0;
}

void text_append_unit(struct text_job *job, uint32_t unit, unsigned unit_size, uint32_t *high)
{
    if (unit_size == 1)
        buffer_append_char(&job->value, (char)(unit < ' ' ? ESCAPED_CONTROL : unit));
    else
        text_append_utf16(job, unit, high);
}

bool text_append_unescaped(struct text_job *job, const char *at, const char *end)
{
    for (uint32_t high = 0; at < end;) {
        if (*at != '\\') {
            buffer_append_char(&job->value, *at++);
        } else if (at + 1 == end) {
            at++;
        } else if (at[1] == 'u') {
            char digits[UNIT_DIGITS + 1] = "";
            memcpy(digits, at + 2, min_u64(UNIT_DIGITS, (size_t)(end - at) - 2));
            if (strspn(digits, "0123456789abcdefABCDEF") < UNIT_DIGITS)
                return false;
            text_append_utf16(job, (uint32_t)strtoul(digits, NULL, 16), &high);
            at += 2 + UNIT_DIGITS;
        } else {
            buffer_append_char(&job->value,
                               (char)(strchr("bfnrt", at[1]) ? ESCAPED_CONTROL : at[1]));
            at += 2 + (at[1] == '\n' ? strspn(at + 2, " \t\f") : 0);
        }
    }
    return true;
}

const char *find_unescaped(const char *at, const char *end, const char *stops)
{
    while (at < end && !(*at && strchr(stops, *at)))
        at += *at == '\\' && at + 1 < end ? 2 : 1;
    return at;
}

void cursor_move(struct text_cursor *cursor, const char *to)
{
    for (; cursor->at < to; cursor->at++)
        cursor->line += *cursor->at == '\n';
}
