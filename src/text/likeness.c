#include "text/likeness.h"

#include <unicase.h>
#include <unictype.h>
#include <uninorm.h>

#include "base/numbers.h"

/* What Unicode's decompositions do not tell. Each character is like the one below it. */
static const struct {
    const uint_least16_t *characters;
    const char *bases;
    enum mark_place mark;
} tables[] = {
    {u"АВЕЗКМНОРСТУХЅІЈ", "ABE3KMHOPCTYXSIJ", MARK_NONE},
    {u"ΑΒΕΖΗΙΚΜΝΟΡΤΥΧ", "ABEZHIKMNOPTYX", MARK_NONE},
    {u"‘’´`‚“”„–—\u00AD×‹›ˆ˜", "'''',\"\"\"---X<>^~", MARK_NONE},
    {u"ŁØĐÐ¢¥Ƒ", "LODDCYF", MARK_ACROSS},
};

static struct likeness look_up(uint32_t capital)
{
    if (capital > ' ' && capital < 0x7F && capital != '`')
        return (struct likeness){.base = (char)capital};
    for (size_t t = 0; t < COUNT_OF(tables); t++)
        for (size_t i = 0; tables[t].characters[i]; i++)
            if (tables[t].characters[i] == capital)
                return (struct likeness){.base = tables[t].bases[i], .mark = tables[t].mark};
    return (struct likeness){0};
}

struct likeness likeness_of(uint32_t character)
{
    ucs4_t parts[UC_DECOMPOSITION_MAX_LENGTH];
    /* Their caron is drawn as an apostrophe at the side. */
    if (character == u'ď' || character == u'ť' || character == u'ľ' || character == u'Ľ')
        return (struct likeness){0};
    if (uc_canonical_decomposition(character, parts) != 2)
        return look_up(uc_toupper(character));
    struct likeness likeness = look_up(uc_toupper(parts[0]));
    likeness.mark = uc_combining_class(parts[1]) == UC_CCC_A ? MARK_ABOVE : MARK_BELOW;
    return likeness;
}
