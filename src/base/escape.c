#include "base/escape.h"

#include <ctype.h>
#include <stdlib.h>
#include <unistr.h>

#include "base/unicode.h"

static void append_escape(struct buffer *out, char byte)
{
    buffer_append_char(out, '%');
    buffer_append_hex(out, (uint8_t)byte, 2);
}

static void escape(struct buffer *out, const char *text, size_t size, const char *also_unsafe)
{
    for (size_t at = 0; at < size;) {
        ucs4_t character;
        int length = u8_mbtoucr(&character, (const uint8_t *)text + at, size - at);
        if (length < 1 || unicode_is_control(character) || strchr(also_unsafe, text[at])) {
            append_escape(out, text[at++]);
        } else {
            buffer_append(out, text + at, (size_t)length);
            at += (size_t)length;
        }
    }
}

static bool is_unsafe_start(char first)
{
    return first && strchr("=+-@\" ", first);
}

void escape_name(struct buffer *out, const char *text, size_t size)
{
    escape(out, text, size, "%/");
}

void escape_value(struct buffer *out, const char *text, size_t size)
{
    if (size > 0 && is_unsafe_start(*text)) {
        append_escape(out, *text++);
        size--;
    }
    escape(out, text, size, "%");
}

void escape_cell_start(struct buffer *out, const char *text)
{
    if (is_unsafe_start(*text))
        append_escape(out, *text++);
    buffer_append_string(out, text);
}

void escape_for_terminal(struct buffer *out, const char *text)
{
    escape(out, text, strlen(text), "");
}

void unescape(struct buffer *out, const char *text, size_t size)
{
    for (size_t at = 0; at < size; at++) {
        if (text[at] == '%' && size - at > 2 && isxdigit((uint8_t)text[at + 1]) &&
            isxdigit((uint8_t)text[at + 2])) {
            char digits[] = {text[at + 1], text[at + 2], 0};
            buffer_append_char(out, (char)strtoul(digits, NULL, 16));
            at += 2;
        } else {
            buffer_append_char(out, text[at]);
        }
    }
}

size_t escaped_prefix_size(const char *text, size_t size)
{
    while (size > 0 && (text[size] & 0xC0) == 0x80)
        size--;
    for (size_t back = 1; back <= 2 && back <= size; back++)
        if (text[size - back] == '%')
            return size - back;
    return size;
}
