/*
 * Ranks code pages by how much the bytes look like words under each. A wrong page puts signs into
 * words, capitals after small letters, and two scripts side by side.
 */
#include <strings.h>
#include <unictype.h>
#include <unistr.h>

#include "base/unicode.h"
#include "text/text_file.h"
#include "translations/decoding.h"

enum {
    MOST_SUGGESTED = 4,
    LONGEST_WORD = 14 /* characters */
};

#define UNFIT UINT32_MAX

static const char *const pages[] = {
    "CP1252", "CP1250",     "CP1251", "CP437",  "CP850",  "CP852",  "CP866",
    "KOI8-R", "ISO-8859-2", "CP1253", "CP1254", "CP1257", "CP1255", "CP1256",
    "CP874",  "CP932",      "GBK",    "BIG5",   "CP949",
};

struct page_trial {
    uint32_t oddities;
    struct buffer word; /* the first that is not ASCII */
};

static bool is_letter(uint32_t character)
{
    return uc_is_alpha(character) || uc_is_general_category(character, UC_MARK);
}

static bool is_odd_pair(uint32_t a, uint32_t b)
{
    static const uint32_t beside_words[] = U"‘’‚“”„«»‹›–—…\u00A0\u00AD¡¿°™®©·№،؛؟";
    if (a < 0x80 && b < 0x80)
        return false;
    if (uc_is_cntrl(b) && b >= 0x80)
        return true;
    if (uc_is_property_private_use(b) || (b >= U'｡' && b <= U'ﾟ'))
        return true;
    if (is_letter(a) != is_letter(b)) {
        uint32_t sign = is_letter(a) ? b : a;
        bool opens_late = sign == b && (sign == U'¡' || sign == U'¿');
        return opens_late ||
               (sign >= 0x80 && !unicode_is_wide(sign) && !u32_strchr(beside_words, sign));
    }
    if (!is_letter(a))
        return a >= 0x80 && b >= 0x80 && !unicode_is_wide(a) && !u32_strchr(beside_words, a);
    if (unicode_is_wide(a) && unicode_is_wide(b))
        return false;
    return (uc_is_lower(a) && uc_is_upper(b)) ||
           (uc_script(a) != uc_script(b) && uc_is_alpha(a) && uc_is_alpha(b));
}

static uint32_t count_oddities(const struct buffer *text)
{
    uint32_t count = 0;
    uint32_t accented_run = 0;
    ucs4_t previous = ' ';
    for (size_t at = 0; at < text->size;) {
        ucs4_t character;
        at += (size_t)u8_mbtouc(&character, text->bytes + at, text->size - at);
        /* Cyrillic or Greek under a Latin page is a run of accented letters. */
        bool is_accented = character >= 0x80 && uc_script(character) == uc_script('a');
        accented_run = is_accented ? accented_run + 1 : 0;
        count += is_odd_pair(previous, character) || accented_run > 4;
        previous = character;
    }
    return count;
}

static struct page_trial read_as(const struct buffer *bytes, const char *page)
{
    struct page_trial reading = {.oddities = UNFIT};
    struct buffer *text = &reading.word;
    buffer_append(text, bytes->bytes, bytes->size);
    /* The sample may end inside a character. */
    if (!text_file_decode(text, page, &(struct error){0})) {
        text->size = 0;
        buffer_append(text, bytes->bytes, bytes->size - (bytes->size > 1024));
        if (!text_file_decode(text, page, &(struct error){0}))
            return reading;
    }
    reading.oddities = count_oddities(text);
    size_t size = 0;
    for (int count = 0; size < text->size && text->bytes[size] > ' ' && count < LONGEST_WORD;
         count++)
        size += (size_t)max_int(1, u8_mblen(text->bytes + size, text->size - size));
    text->size = size;
    return reading;
}

bool suggest_encodings(const struct buffer *bytes, const char *given, struct buffer *out)
{
    bool is_utf8 = !u8_check(bytes->bytes, bytes->size - min_u64(bytes->size > 1024, 1) * 4);
    if (bytes->size == 0 || (given && strncasecmp(given, "U", 1) == 0))
        return false;
    if (given && is_utf8) {
        buffer_append_string(out, "UTF-8");
        return true;
    }
    struct page_trial own = given ? read_as(bytes, given) : (struct page_trial){.oddities = UNFIT};
    buffer_free(&own.word);
    if (own.oddities == 0)
        return false;

    struct page_trial readings[COUNT_OF(pages)];
    uint32_t fewest = UNFIT;
    for (size_t i = 0; i < COUNT_OF(pages); i++) {
        readings[i] = read_as(bytes, pages[i]);
        fewest = (uint32_t)min_u64(fewest, readings[i].oddities);
    }
    for (size_t i = 0, count = 0; i < COUNT_OF(pages); i++) {
        bool fits = fewest != UNFIT && readings[i].oddities <= fewest + fewest / 4;
        if (fits && count++ < MOST_SUGGESTED)
            buffer_printf(out, "%s%s (%s)", count > 1 ? ", " : "", pages[i],
                          buffer_string(&readings[i].word));
        buffer_free(&readings[i].word);
    }
    return fewest < own.oddities / 4 || (fewest == 0 && own.oddities > 0);
}
