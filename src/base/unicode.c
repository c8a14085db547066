#include "base/unicode.h"

#include <unictype.h>
#include <uniname.h>
#include <uninorm.h>
#include <unistr.h>
#include <uniwidth.h>

bool unicode_is_valid(uint32_t character)
{
    return character < 0xD800 || (character > 0xDFFF && character <= 0x10FFFF);
}

uint32_t unicode_of_surrogates(uint32_t high, uint32_t low)
{
    bool is_pair = high >> 10 == 0xD800 >> 10 && low >> 10 == 0xDC00 >> 10;
    return is_pair ? 0x10000 + ((high & 0x3FF) << 10 | (low & 0x3FF)) : NO_CHARACTER;
}

bool unicode_is_control(uint32_t character)
{
    if (character < 0xA0)
        return character < 0x20 || character >= 0x7F;
    return character == 0x2028 || character == 0x2029 || uc_is_property_bidi_control(character);
}

bool unicode_is_printable(uint32_t character)
{
    return character != NO_CHARACTER && !unicode_is_control(character);
}

bool unicode_is_wide(uint32_t character)
{
    return character != NO_CHARACTER && uc_width(character, "UTF-8") == 2;
}

bool unicode_is_letter_or_digit(uint32_t character)
{
    return uc_is_general_category_withtable(character, UC_CATEGORY_MASK_L | UC_CATEGORY_MASK_Nd);
}

bool unicode_is_combining(uint32_t character)
{
    return uc_is_general_category_withtable(character, UC_CATEGORY_MASK_Mn) &&
           !unicode_is_invisible(character);
}

bool unicode_is_invisible(uint32_t character)
{
    return uc_is_property_white_space(character) ||
           uc_is_property_default_ignorable_code_point(character);
}

uint32_t unicode_next_joined(const uint8_t **at, const uint8_t *end)
{
    ucs4_t character;
    *at += u8_mbtouc(&character, *at, (size_t)(end - *at));
    while (*at < end && **at >= 0x80) {
        ucs4_t accent;
        int size = u8_mbtouc(&accent, *at, (size_t)(end - *at));
        ucs4_t joined = uc_composition(character, accent);
        if (!joined)
            break;
        character = joined;
        *at += size;
    }
    return character;
}

void unicode_append(struct buffer *out, uint32_t character)
{
    uint8_t bytes[4];
    int length = u8_uctomb(bytes, character, sizeof bytes);
    if (length > 0)
        buffer_append(out, bytes, (size_t)length);
}

void unicode_append_quoted(struct buffer *out, uint32_t character)
{
    if (unicode_is_control(character))
        return;
    buffer_append_char(out, '\'');
    unicode_append(out, character);
    buffer_append_char(out, '\'');
}

void unicode_append_name(struct buffer *out, uint32_t character)
{
    /* These names follow from the code, so libunistring leaves them out. */
    bool is_compatibility_block = character >= 0xF900 && character <= 0xFAFF;
    char name[UNINAME_MAX];
    if (uc_is_property_unified_ideograph(character) && !is_compatibility_block) {
        buffer_append_string(out, "CJK UNIFIED IDEOGRAPH-");
        buffer_append_hex(out, character, 4);
    } else if (unicode_character_name(character, name)) {
        buffer_append_string(out, name);
    }
}
