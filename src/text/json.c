#include "text/json.h"

#include <string.h>

static bool is_blank(char sign)
{
    return sign == ' ' || sign == '\t' || sign == '\r' || sign == '\n';
}

static bool is_punctuation(char sign)
{
    return sign && strchr("{}[],:", sign);
}

size_t json_skip_blanks(const char *text, size_t size, size_t at)
{
    for (;;) {
        while (at < size && is_blank(text[at]))
            at++;
        if (size - at < 2 || text[at] != '/' || (text[at + 1] != '/' && text[at + 1] != '*'))
            return at;
        bool is_block = text[at + 1] == '*';
        const char *end =
            memmem(text + at + 2, size - at - 2, is_block ? "*/" : "\n", is_block ? 2 : 1);
        if (!end)
            return size;
        at = (size_t)(end - text) + (is_block ? 2 : 1);
    }
}

struct json_token json_next(const char *text, size_t size, size_t *at)
{
    size_t end = json_skip_blanks(text, size, *at);
    struct json_token token = {JSON_END, end};
    if (end < size && is_punctuation(text[end])) {
        token.kind = text[end++];
    } else if (end < size && (text[end] == '"' || text[end] == '\'')) {
        char quote = text[end++];
        token.start = end;
        while (end < size && text[end] != quote)
            end += text[end] == '\\' && end + 1 < size ? 2 : 1;
        token.kind = end < size ? JSON_STRING : JSON_CUT;
    } else if (end < size) {
        token.kind = JSON_WORD;
        do
            end++;
        while (end < size && !is_blank(text[end]) && !is_punctuation(text[end]) &&
               text[end] != '/');
    }
    token.size = end - token.start;
    *at = end + (token.kind == JSON_STRING);
    if (token.kind == JSON_STRING || token.kind == JSON_WORD) {
        end = json_skip_blanks(text, size, *at);
        token.is_key = end < size && text[end] == ':';
    }
    return token;
}
