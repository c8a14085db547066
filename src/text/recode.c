#include "text/recode.h"

#include <errno.h>
#include <iconv.h>
#include <strings.h>
#include <unistd.h>
#include <unistr.h>

#include "base/numbers.h"
#include "text/table_file.h"
#include "text/text_file.h"

enum {
    DELETE = 0x7F,
    CHUNK = 64 << 10,
    LONGEST_CODE = 32 /* in bytes, with a mark or a shift before it */
};

/* One side of the conversion. The other side of its converter is UTF-8. */
struct encoding {
    const char *name;
    const struct charmap *table;
    iconv_t converter; /* if there is no table */
};

bool encoding_is_table(const char *name)
{
    return access(name, F_OK) == 0 && charmap_names_file(name, NULL);
}

bool encoding_check(const char *name, struct error *error)
{
    if (encoding_is_table(name))
        return charmap_open(name, NULL, error);
    struct error unknown = {0};
    if (*name && !strchr(name, '/') && text_file_check_encoding(name, &unknown))
        return true;
    return strpbrk(name, "./") || !*name
               ? fail_input(error, "there is no table file '%s', and no encoding of that name",
                            name)
               : fail_with(error, &unknown);
}

static bool encoding_open(struct encoding *side, const char *name, bool decodes,
                          struct error *error)
{
    *side = (struct encoding){name};
    if (encoding_is_table(name))
        return (side->table = charmap_open(name, NULL, error)) != NULL;
    side->converter = decodes ? iconv_open("UTF-8", name) : iconv_open(name, "UTF-8");
    return (intptr_t)side->converter != -1 ||
           fail_input(error, "no encoding is called '%s'; 'iconv -l' lists the names", name);
}

static void encoding_close(struct encoding *side)
{
    if (!side->table)
        iconv_close(side->converter);
}

static bool is_control(uint32_t character)
{
    return character < ' ' || character == DELETE;
}

struct position {
    size_t line;
    size_t column;
};

/* Of the character after `size` bytes of UTF-8. */
static struct position position_after(const uint8_t *text, size_t size)
{
    struct position at = {1, 1};
    for (size_t i = 0; i < size; i++) {
        bool is_second_half = text[i] == '\n' && i > 0 && text[i - 1] == '\r';
        if (text[i] == '\n' || text[i] == '\r')
            at = (struct position){at.line + !is_second_half, 1};
        else
            at.column += (text[i] & 0xC0) != 0x80;
    }
    return at;
}

/* These two return how many bytes they could read. */
static size_t decode_table(const struct charmap *table, const struct buffer *text,
                           struct buffer *out)
{
    size_t shortest = charmap_has_only_pairs(table) ? 2 : 1;
    size_t at = 0;
    while (at + shortest <= text->size) {
        uint32_t pair = at + 1 < text->size ? load_u16be(text->bytes + at) : 0;
        bool is_pair =
            shortest == 2 || (pair > UINT8_MAX && charmap_character(table, pair) != NO_CHARACTER);
        uint32_t code = is_pair ? pair : text->bytes[at];
        uint32_t character = charmap_character(table, code);
        if (character == NO_CHARACTER && !is_control(code))
            break;
        unicode_append(out, character == NO_CHARACTER ? code : character);
        at += is_pair ? 2 : 1;
    }
    return at;
}

static size_t decode_page(iconv_t converter, const struct buffer *text, struct buffer *out)
{
    char *in = (char *)text->bytes;
    size_t left = text->size;
    for (bool has_more = left > 0; has_more && buffer_reserve(out, CHUNK + LONGEST_CODE);) {
        char *end = (char *)out->bytes + out->size;
        size_t room = CHUNK;
        has_more = iconv(converter, &in, &left, &end, &room) == (size_t)-1 && errno == E2BIG;
        /* Some pages hold a letter back in case an accent follows. */
        if (!has_more)
            iconv(converter, NULL, NULL, &end, &(size_t){LONGEST_CODE});
        out->size = (size_t)(end - (char *)out->bytes);
    }
    return text->size - left;
}

static bool decode(const struct encoding *side, const struct buffer *text, struct buffer *out,
                   struct error *error)
{
    size_t done = side->table ? decode_table(side->table, text, out)
                              : decode_page(side->converter, text, out);
    if (!buffer_ok(out, error) || done == text->size)
        return error->kind == ERROR_NONE;
    struct position at = position_after(out->bytes, out->size);
    return fail_encoding(error, "line %zu, column %zu: %s has no code %02X", at.line, at.column,
                         side->name, text->bytes[done]);
}

static bool encode_one(const struct encoding *side, uint32_t character, struct buffer *out)
{
    if (side->table) {
        uint32_t code = charmap_code(side->table, character);
        if (code == NO_CODE && is_control(character) &&
            charmap_character(side->table, character) == NO_CHARACTER)
            code = character;
        if (code != NO_CODE && (code > UINT8_MAX || charmap_has_only_pairs(side->table)))
            buffer_append_char(out, (char)(code >> 8));
        if (code != NO_CODE)
            buffer_append_char(out, (char)code);
        return code != NO_CODE;
    }
    uint8_t bytes[4];
    char encoded[LONGEST_CODE];
    char *in = (char *)bytes;
    char *end = encoded;
    size_t size = (size_t)max_int(0, u8_uctomb(bytes, character, sizeof bytes));
    /* Any other result counts characters that were replaced by similar ones. */
    bool ok = iconv(side->converter, &in, &size, &end, &(size_t){sizeof encoded}) == 0;
    buffer_append(out, encoded, ok ? (size_t)(end - encoded) : 0);
    return ok;
}

static bool fail_character(const struct encoding *side, const uint8_t *start, const uint8_t *at,
                           uint32_t character, struct error *error)
{
    struct position position = position_after(start, (size_t)(at - start));
    struct buffer quoted = {0};
    unicode_append_quoted(&quoted, character);
    fail_encoding(error, "line %zu, column %zu: %s lacks U+%04X %s", position.line, position.column,
                  side->name, character, buffer_string(&quoted));
    buffer_free(&quoted);
    return false;
}

static bool encode(const struct encoding *side, struct buffer *text, struct buffer *out,
                   struct error *error)
{
    const uint8_t *start = (const uint8_t *)buffer_string(text);
    const uint8_t *end = start + text->size;
    ucs4_t character;
    if (u8_next(&character, start) && character == BYTE_ORDER_MARK)
        start = u8_next(&character, start);
    /* A font has ż as one glyph, though a text may have it as z and a dot. */
    bool joins = side->table || strncasecmp(side->name, "UTF", 3) != 0;
    for (const uint8_t *at = start, *next = at; at < end; at = next) {
        uint32_t joined = unicode_next_joined(&next, end);
        if (joins && encode_one(side, joined, out))
            continue;
        while (at < next) {
            int size = u8_mbtouc(&character, at, (size_t)(next - at));
            if (!encode_one(side, character, out))
                return fail_character(side, start, at, joined, error);
            at += size;
        }
    }
    char shift[LONGEST_CODE];
    char *shift_end = shift;
    if (!side->table)
        iconv(side->converter, NULL, NULL, &shift_end, &(size_t){sizeof shift});
    buffer_append(out, shift, (size_t)(shift_end - shift));
    return buffer_ok(out, error);
}

bool recode(const char *from, const char *to, const struct buffer *text, struct buffer *out,
            struct error *error)
{
    struct encoding reader;
    struct encoding writer;
    struct buffer utf8 = {0};
    if (!encoding_open(&reader, encoding_is_table(from) ? from : text_file_encoding(text, from),
                       true, error))
        return false;
    bool ok = decode(&reader, text, &utf8, error) && encoding_open(&writer, to, false, error);
    encoding_close(&reader);
    if (ok) {
        ok = encode(&writer, &utf8, out, error);
        encoding_close(&writer);
    }
    buffer_free(&utf8);
    return ok;
}
