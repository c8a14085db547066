#include "cli/option_values.h"

#include <ctype.h>
#include <errno.h>
#include <stdlib.h>
#include <strings.h>

#include "tree/tree.h"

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
        return fail_system(error, EINVAL,
                           "give a whole number of bytes, or one with K, M or G, such as 64M");
    *(uint64_t *)field = number << shift;
    return true;
}

bool parse_count(const char *value, void *field, struct error *error)
{
    const unsigned long most = 100000;
    char *rest;
    unsigned long number = strtoul(value, &rest, 10);
    if (!isdigit((unsigned char)*value) || *rest || number < 1 || number > most)
        return fail_system(error, EINVAL, "give a number from 1 to %lu", most);
    *(unsigned *)field = (unsigned)number;
    return true;
}

bool parse_show(const char *value, void *field, struct error *error)
{
    static const struct {
        const char *name;
        enum show flags;
    } words[] = {
        {"glyphs", SHOW_GLYPHS}, {"metrics", SHOW_METRICS}, {"preview", SHOW_PREVIEW},
        {"charts", SHOW_CHARTS}, {"atlas", SHOW_ATLAS},     {"export", SHOW_EXPORT},
        {"images", SHOW_IMAGES}, {"other", SHOW_OTHER},     {"everything", SHOW_ALL},
    };
    unsigned show = 0;
    do {
        size_t size = strcspn(value, "+");
        size_t i = 0;
        while (i < COUNT_OF(words) &&
               (strlen(words[i].name) != size || strncmp(value, words[i].name, size) != 0))
            i++;
        if (i == COUNT_OF(words))
            return fail_system(error, EINVAL,
                               "join any of glyphs, metrics, preview, charts, atlas, export, "
                               "images and other with +");
        show |= words[i].flags;
        value += size;
    } while (*value++);
    *(unsigned *)field = show;
    return true;
}

bool parse_path(const char *value, void *field, struct error *error)
{
    *(const char **)field = value;
    return *value || fail_system(error, EINVAL, "give the name of a file");
}

bool parse_encoding(const char *value, void *field, struct error *error)
{
    struct codepage page;
    if (!*value)
        return fail_system(error, EINVAL, "give a name such as CP1252");
    if (!codepage_open(&page, value, error))
        return false;
    codepage_close(&page);
    *(const char **)field = value;
    return true;
}
