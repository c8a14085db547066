#include "text/ranges.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "base/unicode.h"

static bool read_character(const char **at, uint32_t *character)
{
    *at += strspn(*at, " ");
    *at += strncasecmp(*at, "U+", 2) == 0 ? 2 : 0;
    size_t digits = strspn(*at, "0123456789abcdefABCDEF");
    *character = digits > 0 && digits <= 6 ? (uint32_t)strtoul(*at, NULL, 16) : NO_CHARACTER;
    *at += digits;
    return *character < CHARACTER_COUNT;
}

/* False if the ranges are malformed. */
static bool search(const char *at, uint32_t character, bool *is_held)
{
    *is_held = strcasecmp(at, "all") == 0;
    if (*is_held)
        return true;
    do {
        uint32_t first;
        if (!read_character(&at, &first))
            return false;
        uint32_t last = first;
        bool has_last = *at == '-';
        at += has_last;
        if (has_last && (!read_character(&at, &last) || last < first))
            return false;
        *is_held |= character >= first && character <= last;
    } while (*at++ == ',');
    return at[-1] == '\0';
}

bool ranges_check(const char *ranges, struct error *error)
{
    return search(ranges, 0, &(bool){0}) ||
           fail_input(error, "give ranges such as U+0400-04FF, joined by commas, or all");
}

bool ranges_are_font(const char *ranges)
{
    return ranges && strcmp(ranges, "font") == 0;
}

bool ranges_hold(const char *ranges, uint32_t character)
{
    if (ranges_are_font(ranges))
        return unicode_is_letter_or_digit(character);
    bool is_held = false;
    return ranges && search(ranges, character, &is_held) && is_held;
}
