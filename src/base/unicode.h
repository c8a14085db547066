/* Unicode names and classes. */
#pragma once

#include "base/array.h"
#include "base/buffer.h"

#define NO_CHARACTER UINT32_MAX
#define CHARACTER_COUNT 0x110000
#define BYTE_ORDER_MARK 0xFEFF
#define UTF8_BYTE_ORDER_MARK "\xEF\xBB\xBF"

struct characters {
    ARRAY_FIELDS(uint32_t);
};

bool unicode_is_valid(uint32_t character);

/* The character that two units of UTF-16 stand for, or NO_CHARACTER unless they are a pair. */
uint32_t unicode_of_surrogates(uint32_t high, uint32_t low);

/* Also true of line separators and direction overrides, which garble a line just as well. */
bool unicode_is_control(uint32_t character);
bool unicode_is_printable(uint32_t character);
bool unicode_is_letter_or_digit(uint32_t character);

/* A mark that takes no room of its own, but stands on the letter before it. */
bool unicode_is_combining(uint32_t character);

/* Ideographs, kana, hangul and their punctuation. */
bool unicode_is_wide(uint32_t character);

/* True of characters that are meant to leave no mark: spaces, joiners and the like. */
bool unicode_is_invisible(uint32_t character);

/*
 * Reads one character of valid UTF-8, joined with the accents after it. Full NFC would also swap in
 * look-alikes that a font may lack.
 */
uint32_t unicode_next_joined(const uint8_t **at, const uint8_t *end);

void unicode_append(struct buffer *out, uint32_t character);

/* Appends 'X', or nothing for a control character. */
void unicode_append_quoted(struct buffer *out, uint32_t character);

/* Appends nothing if the character has no name. */
void unicode_append_name(struct buffer *out, uint32_t character);
