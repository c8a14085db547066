#include "edits/codes.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <strings.h>
#include <unistr.h>

#include "views/glyph_name.h"

enum {
    NAME_DIGITS = 4,
    MOST_DIGITS = 8,
    LONGEST_NAME = 32
};

static const char hex_digits[] = "0123456789ABCDEFabcdef";

static bool read_hex(const char *text, size_t least_digits, uint32_t *value)
{
    size_t digits = strspn(text, hex_digits);
    if (digits < least_digits || digits > MOST_DIGITS || text[digits])
        return false;
    *value = (uint32_t)strtoul(text, NULL, 16);
    return *value != NO_CODE;
}

struct glyph_id glyph_id_of_code(const struct font *font, uint32_t code)
{
    uint32_t at = font_seek_code(font, code);
    bool exists = at < font->glyph_count && font->glyphs[at].code == code;
    return (struct glyph_id){.code = code, .old = exists ? &font->glyphs[at] : NULL};
}

bool glyph_id_of_name(const struct font *font, const char *name, struct glyph_id *id)
{
    uint32_t code;
    if (read_hex(name, NAME_DIGITS, &code)) {
        *id = glyph_id_of_code(font, code);
        return true;
    }
    uint32_t position = glyph_guess_position(font, name);
    if (position >= font->glyph_count)
        return false;
    struct buffer spelling = {0};
    glyph_append_name(&spelling, &font->glyphs[position]);
    bool is_same = strcasecmp(buffer_string(&spelling), name) == 0;
    buffer_free(&spelling);
    *id = (struct glyph_id){.code = font->glyphs[position].code, .old = &font->glyphs[position]};
    return is_same;
}

bool is_of_lost_glyph(const struct parsed_edits *parsed, const struct fact *fact)
{
    return fact && !glyph_id_of_name(parsed->font, fact->name, &(struct glyph_id){0});
}

struct stem {
    char text[LIMIT_NAME_BYTES + 1];
};

/* Empty if the name has another extension. */
static struct stem stem_of(const char *name, const char *extension)
{
    struct stem stem = {""};
    size_t size = strlen(name);
    if (size > strlen(extension) && strcasecmp(name + size - strlen(extension), extension) == 0)
        snprintf(stem.text, sizeof stem.text, "%.*s", (int)(size - strlen(extension)), name);
    glyph_shorten_name(stem.text);
    return stem;
}

bool may_name_glyph(const char *name, const char *extension)
{
    struct stem stem = stem_of(name, extension);
    uint32_t code;
    if (starts_with(stem.text, "index-"))
        return true;
    if (strlen(stem.text) > NAME_DIGITS)
        stem.text[strcspn(stem.text, "~")] = '\0';
    return read_hex(stem.text, NAME_DIGITS, &code) || character_of_cell(stem.text) != NO_CHARACTER;
}

bool glyph_id_in_font(const struct font *font, const char *name, const char *extension,
                      struct glyph_id *id)
{
    struct stem stem = stem_of(name, extension);
    if (glyph_id_of_name(font, stem.text, id))
        return true;
    uint32_t character = character_of_cell(stem.text);
    *id = glyph_id_of_code(font,
                           character == NO_CHARACTER ? NO_CODE : font_code_for(font, character));
    return id->code != NO_CODE;
}

bool glyph_id_of_file(struct parsed_edits *parsed, struct place place, const char *extension,
                      struct glyph_id *id)
{
    struct stem stem = stem_of(place.name, extension);
    if (glyph_id_of_name(parsed->font, stem.text, id))
        return true;
    uint32_t character = character_of_cell(stem.text);
    if (character == NO_CHARACTER)
        return log_error(parsed->log, place,
                         "this names no glyph; use its code in at least four hex digits, as in "
                         "0105%s, or the character, or start the name with a dot to hide the file",
                         extension);
    uint32_t code = parsed->forces_map ? charmap_code(parsed->stated_map, character)
                                       : font_code_for(parsed->font, character);
    *id = glyph_id_of_code(parsed->font, code);
    return code != NO_CODE || log_error(parsed->log, place,
                                        "the font's encoding has no code for U+%04X; name the file "
                                        "after the code that it is to have",
                                        character);
}

/* The codes of the font that a spreadsheet may have turned into this cell. */
struct candidates {
    const struct parsed_edits *parsed;
    uint32_t character;
    uint32_t codes[2]; /* the first two */
    unsigned count;
    uint32_t code_of_character;
};

static void consider(struct candidates *found, uint32_t code)
{
    if (!edits_have_code(found->parsed, code) || (found->count > 0 && found->codes[0] == code))
        return;
    if (found->count < COUNT_OF(found->codes))
        found->codes[found->count++] = code;
    if (found->character != NO_CHARACTER &&
        edits_character_at(found->parsed, code) == found->character)
        found->code_of_character = code;
}

/* Reads decimal digits as hex, so that 41 becomes 0x41. */
static uint32_t as_hex(unsigned number)
{
    return number / 10 << 4 | number % 10;
}

/* Considers the codes such as 12E3 and 1E23 that have this value when read as a number. */
static void consider_powers(struct candidates *found, double value)
{
    for (unsigned exponent = 0; exponent < 100; exponent++) {
        double whole = round(value);
        if (whole < 100 && fabs(value - whole) <= whole * 1e-9) {
            if (exponent < 10)
                consider(found, as_hex((unsigned)whole) << 8 | 0xE0 | exponent);
            if (whole < 10)
                consider(found, (uint32_t)whole << 12 | 0xE00 | as_hex(exponent));
        }
        value /= 10;
    }
}

/* Parses a decimal number such as `41.0` or `1,00E+02`. False for hex such as `4A`. */
static bool read_as_number(const char *cell, double *value)
{
    char copy[LONGEST_NAME];
    if (*cell < '0' || *cell > '9' || cell[strspn(cell, "0123456789.,Ee+")] ||
        snprintf(copy, sizeof copy, "%s", cell) >= (int)sizeof copy)
        return false;
    char *comma = strchr(copy, ',');
    if (comma)
        *comma = '.';
    char *end;
    *value = strtod(copy, &end);
    return !*end && isfinite(*value);
}

static bool recover_code(struct parsed_edits *parsed, struct place place, const char *cell,
                         double value, uint32_t character, uint32_t *code)
{
    struct candidates found = {
        .parsed = parsed, .character = character, .code_of_character = NO_CODE};
    char digits[LONGEST_NAME];
    snprintf(digits, sizeof digits, "%.0f", value);
    bool is_hex = read_hex(cell, 1, code) || (value == round(value) && read_hex(digits, 1, code));
    if (is_hex)
        consider(&found, *code);
    consider_powers(&found, value);
    if (found.code_of_character != NO_CODE)
        *code = found.code_of_character;
    else if (is_hex && strspn(cell, hex_digits) >= NAME_DIGITS)
        return true;
    else if (found.count == 1)
        *code = found.codes[0];
    else if (found.count > 1)
        return log_error(
            parsed->log, place,
            "the code '%s' may be what a spreadsheet made of %04X or of %04X; write it "
            "as text, or as 0x%04X",
            cell, found.codes[0], found.codes[1], found.codes[0]);
    else if (!is_hex)
        return log_error(parsed->log, place, "'%.40s' is not a code in hex, such as 0105", cell);
    return true;
}

bool code_of_cell(struct parsed_edits *parsed, struct place place, const char *cell,
                  uint32_t character, uint32_t *code)
{
    double value;
    cell += *cell == '\''; /* a spreadsheet's mark for "leave this alone" */
    bool is_name = *cell == '0' && read_hex(cell, NAME_DIGITS, code);
    if (is_name || (strncasecmp(cell, "0x", 2) == 0 && read_hex(cell + 2, 1, code)))
        return true;
    if (read_as_number(cell, &value))
        return recover_code(parsed, place, cell, value, character, code);
    return read_hex(cell, 2, code) ||
           log_error(parsed->log, place, "'%.40s' is not a code in hex, such as 0105", cell);
}

uint32_t character_of_cell(const char *cell)
{
    uint32_t character = NO_CHARACTER;
    bool has_prefix = strncasecmp(cell, "U+", 2) == 0 || strncasecmp(cell, "0x", 2) == 0;
    if (has_prefix ? read_hex(cell + 2, 1, &character) : read_hex(cell, NAME_DIGITS, &character))
        return unicode_is_valid(character) ? character : NO_CHARACTER;
    const uint8_t *at = (const uint8_t *)cell;
    const uint8_t *end = at + strlen(cell);
    if (end - at >= 3 && *at == '\'' && end[-1] == '\'') {
        at++;
        end--;
    }
    if (at == end || u8_check(at, (size_t)(end - at)))
        return NO_CHARACTER;
    character = unicode_next_joined(&at, end);
    return at == end ? character : NO_CHARACTER;
}
