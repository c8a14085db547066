#include "text/windows_charsets.h"

#include <strings.h>

#include "base/numbers.h"

static const struct {
    unsigned number;
    const char *name;
    const char *page;
} charsets[] = {
    {0, "ANSI", "CP1252"},      {77, "MAC", "MACINTOSH"},   {128, "SHIFTJIS", "CP932"},
    {129, "HANGUL", "CP949"},   {134, "GB2312", "CP936"},   {136, "CHINESEBIG5", "CP950"},
    {161, "GREEK", "CP1253"},   {162, "TURKISH", "CP1254"}, {163, "VIETNAMESE", "CP1258"},
    {177, "HEBREW", "CP1255"},  {178, "ARABIC", "CP1256"},  {186, "BALTIC", "CP1257"},
    {204, "RUSSIAN", "CP1251"}, {222, "THAI", "CP874"},     {238, "EASTEUROPE", "CP1250"},
    {255, "OEM", "CP437"},
};

const char *windows_charset_page(unsigned number)
{
    for (size_t i = 0; i < COUNT_OF(charsets); i++)
        if (charsets[i].number == number)
            return charsets[i].page;
    return NULL;
}

const char *windows_charset_page_named(const char *name)
{
    for (size_t i = 0; i < COUNT_OF(charsets); i++)
        if (strcasecmp(charsets[i].name, name) == 0)
            return charsets[i].page;
    return NULL;
}
