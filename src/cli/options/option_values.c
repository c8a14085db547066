/* The kinds of value that options take. Each stores into `field`, or says what it expected. */
#include "cli/options/option_table.h"

#include <ctype.h>
#include <errno.h>
#include <stdlib.h>
#include <strings.h>

#include "base/strings.h"
#include "cli/options/options.h"
#include "cli/options/user_files.h"
#include "formats/westwood/font_games.h"
#include "text/ranges.h"
#include "text/recode.h"
#include "text/text_file.h"
#include "translations/translations.h"

bool parse_size(const char *value, void *field, struct error *error)
{
    static const char units[] = "KMGT";
    char *rest;
    errno = 0;
    uint64_t number = strtoull(value, &rest, 10);
    const char *unit = *rest ? strchr(units, toupper((unsigned char)*rest)) : NULL;
    unsigned shift = unit ? 10 * (unsigned)(unit - units + 1) : 0;
    rest += unit != NULL;
    bool has_known_ending =
        !*rest || strcasecmp(rest, "B") == 0 || (unit && strcasecmp(rest, "iB") == 0);
    if (!isdigit((unsigned char)*value) || errno != 0 || !has_known_ending ||
        number > (uint64_t)INT64_MAX >> shift)
        return fail_input(error,
                          "give a whole number of bytes, or one with K, M or G, such as 64M");
    *(uint64_t *)field = number << shift;
    return true;
}

static bool read_number(const char *text, int base, unsigned most, unsigned *number)
{
    char *rest;
    unsigned long long value = strtoull(text, &rest, base);
    *number = (unsigned)value;
    return isdigit((unsigned char)*text) && !*rest && value <= most;
}

bool parse_count(const char *value, void *field, struct error *error)
{
    const unsigned most = 100000;
    unsigned *count = field;
    return (read_number(value, 10, most, count) && *count > 0) ||
           fail_input(error, "give a number from 1 to %u", most);
}

bool parse_id(const char *value, void *field, struct error *error)
{
    struct setting *id = field;
    id->is_given = read_number(value, 10, UINT32_MAX - 1, &id->value);
    return id->is_given || fail_input(error, "give a number, as 'id' prints them");
}

bool parse_mask(const char *value, void *field, struct error *error)
{
    struct setting *mask = field;
    mask->is_given = read_number(value, 8, 0777, &mask->value);
    return mask->is_given || fail_input(error, "give octal digits, such as 027");
}

bool parse_show(const char *value, void *field, struct error *error)
{
    static const struct {
        const char *name;
        enum show flags;
    } words[] = {
        {"glyphs", SHOW_GLYPHS}, {"metrics", SHOW_METRICS}, {"preview", SHOW_PREVIEW},
        {"charts", SHOW_CHARTS}, {"atlas", SHOW_ATLAS},     {"export", SHOW_EXPORT},
        {"images", SHOW_IMAGES}, {"other", SHOW_OTHER},     {"ttf", SHOW_TTF},
        {"sheets", SHOW_SHEETS}, {"everything", SHOW_ALL},
    };
    unsigned show = 0;
    do {
        size_t size = strcspn(value, "+");
        size_t i = 0;
        while (i < COUNT_OF(words) &&
               (strlen(words[i].name) != size || strncmp(value, words[i].name, size) != 0))
            i++;
        if (i == COUNT_OF(words))
            return fail_input(error, "join any of glyphs, metrics, preview, charts, atlas, export, "
                                     "ttf, sheets, images and other with +");
        show |= words[i].flags;
        value += size;
    } while (*value++);
    *(unsigned *)field = show;
    return true;
}

bool parse_path(const char *value, void *field, struct error *error)
{
    *(const char **)field = value;
    return *value || fail_input(error, "give the name of a file");
}

bool parse_paths(const char *value, void *field, struct error *error)
{
    struct word_list *list = field;
    array_push(list, value);
    return parse_path(value, &value, error) && array_ok(list, error);
}

bool parse_codepage(const char *value, void *field, struct error *error)
{
    return check_codepage_option(value, error) && parse_paths(value, field, error);
}

bool parse_game(const char *value, void *field, struct error *error)
{
    *(const char **)field = value;
    return is_listed(value, westwood_game_names) || fail_input(error, "give dune2, cnc or other");
}

bool parse_ink(const char *value, void *field, struct error *error)
{
    static const struct {
        const char *name;
        const char *digits;
    } names[] = {
        {"black", "000000"},  {"white", "FFFFFF"},  {"grey", "808080"}, {"gray", "808080"},
        {"red", "FF0000"},    {"green", "008000"},  {"blue", "0000FF"}, {"yellow", "FFFF00"},
        {"orange", "FFA500"}, {"purple", "800080"}, {"cyan", "00FFFF"}, {"magenta", "FF00FF"},
    };
    struct ink_option *ink = field;
    *ink = (struct ink_option){.is_given = true};
    if (strcasecmp(value, "none") == 0)
        return true;
    const char *digits = value + (*value == '#');
    for (size_t i = 0; i < COUNT_OF(names); i++)
        if (strcasecmp(value, names[i].name) == 0)
            digits = names[i].digits;
    size_t size = strspn(digits, "0123456789abcdefABCDEF");
    if (digits[size] || (size != 3 && size != 6))
        return fail_input(error, "give hex digits such as E8590C, or a name such as black");
    unsigned number = (unsigned)strtoul(digits, NULL, 16);
    struct rgba *colour = &ink->colour;
    if (size == 3)
        *colour = (struct rgba){widen_4(number >> 8), widen_4(number >> 4), widen_4(number), 255};
    else
        *colour =
            (struct rgba){(uint8_t)(number >> 16), (uint8_t)(number >> 8), (uint8_t)number, 255};
    return true;
}

bool parse_encoding(const char *value, void *field, struct error *error)
{
    if (!*value)
        return fail_input(error, "give a name such as CP1252");
    *(const char **)field = value;
    return text_file_check_encoding(value, error);
}

bool parse_text_encoding(const char *value, void *field, struct error *error)
{
    *(const char **)field = value;
    return encoding_is_table(value) ? encoding_check(value, error)
                                    : parse_encoding(value, field, error);
}

bool parse_redraw(const char *value, void *field, struct error *error)
{
    *(const char **)field = value;
    return ranges_are_font(value) || ranges_check(value, error);
}

bool parse_column(const char *value, void *field, struct error *error)
{
    struct word_list *list = field;
    if (!*value || list->count == MOST_CHOSEN_COLUMNS)
        return fail_input(error, "give a column's name or number, at most %d times",
                          MOST_CHOSEN_COLUMNS);
    array_push(list, value);
    return array_ok(list, error);
}

bool parse_language(const char *value, void *field, struct error *error)
{
    *(const char **)field = value;
    return language_named(value) || fail_input(error, "give zh-Hans, zh-Hant, ja or ko");
}

bool parse_ranges(const char *value, void *field, struct error *error)
{
    *(const char **)field = value;
    return ranges_check(value, error);
}
