/* What the texts' writing systems mean for a game: regional forms, and the lack of shaping. */
#include <strings.h>
#include <unictype.h>

#include "base/unicode.h"
#include "text/charmap.h"
#include "translations/translations.h"

static bool has_subtag(const char *tag, const char *subtag)
{
    for (size_t size; *tag; tag += size + (tag[size] != '\0')) {
        size = strcspn(tag, "-_");
        if (size == strlen(subtag) && strncasecmp(tag, subtag, size) == 0)
            return true;
    }
    return false;
}

const char *language_named(const char *tag)
{
    if (has_subtag(tag, "ja"))
        return "ja";
    if (has_subtag(tag, "ko"))
        return "ko";
    if (!has_subtag(tag, "zh"))
        return NULL;
    bool is_traditional = has_subtag(tag, "Hant") || has_subtag(tag, "TW") ||
                          has_subtag(tag, "HK") || has_subtag(tag, "MO");
    return is_traditional && !has_subtag(tag, "Hans") ? "zh-Hant" : "zh-Hans";
}

static bool holds(const struct charmap *page, uint32_t character)
{
    return page && charmap_code(page, character) != NO_CODE;
}

/* By shares, as a few lines are often left in the original's language. */
static const char *language_by_letters(const struct character_set *text)
{
    const struct charmap *mainland = charmap_named("GB2312", &(struct error){0});
    const struct charmap *taiwan = charmap_named("BIG5", &(struct error){0});
    uint64_t kana = 0;
    uint64_t hangul = 0;
    uint64_t ideographs = 0;
    int64_t traditional_lead = 0;
    for (const struct character_use *use = NULL; (use = character_set_next(text, use));) {
        const uc_script_t *script = uc_script(use->character);
        uint64_t count = use->count - use->untranslated_count;
        kana += script == uc_script(U'あ') || script == uc_script(U'ア') ? count : 0;
        hangul += script == uc_script(U'가') ? count : 0;
        if (script != uc_script(U'字'))
            continue;
        ideographs += count;
        traditional_lead +=
            (holds(taiwan, use->character) - holds(mainland, use->character)) * (int64_t)count;
    }
    if (hangul > kana && 2 * hangul > ideographs)
        return "ko";
    if (2 * kana > ideographs)
        return "ja";
    return traditional_lead > 0 ? "zh-Hant" : "zh-Hans";
}

struct language translations_language(const struct translations *texts, const char *wanted)
{
    if (wanted)
        return (struct language){language_named(wanted), "--language says"};
    if (*texts->language)
        return (struct language){language_named(texts->language), "the text declares"};
    return (struct language){language_by_letters(&texts->characters),
                             "the translated text suggests; --language sets another"};
}

static bool is_presentation_form(uint32_t character)
{
    return (character >= 0xFB50 && character <= 0xFDFF) ||
           (character >= 0xFE70 && character <= 0xFEFC);
}

void note_shaping(struct translations *texts)
{
    bool joins = false;
    bool has_forms = false;
    bool runs_backwards = false;
    uint32_t mark = 0;
    for (const struct character_use *use = NULL;
         (use = character_set_next(&texts->characters, use));) {
        uint32_t character = use->character;
        int direction = uc_is_alpha(character) ? uc_bidi_class(character) : UC_BIDI_L;
        runs_backwards |= direction == UC_BIDI_R || direction == UC_BIDI_AL;
        has_forms |= is_presentation_form(character);
        joins |= direction == UC_BIDI_AL && uc_joining_type(character) == UC_JOINING_TYPE_D;
        if (!mark && unicode_is_combining(character))
            mark = character;
    }
    if (joins && !has_forms)
        add_warning(
            &texts->notices,
            "the text is right-to-left and joins its letters, but a game draws codes from "
            "left to right, so it will show backwards and unjoined; translators convert it "
            "to presentation forms and reverse each line, as FriBidi does, then check that");
    else if (runs_backwards)
        add_warning(&texts->notices,
                    "the text is right-to-left, but a game draws codes from left to right, so it "
                    "will show backwards unless each line is stored reversed, as translators do");
    if (mark)
        add_warning(&texts->notices,
                    "the text has combining marks, such as U+%04X, which a game draws beside their "
                    "letters unless the font gives them no advance and a negative left; where it "
                    "cannot, translators draw each letter with its marks as one glyph",
                    mark);
}
