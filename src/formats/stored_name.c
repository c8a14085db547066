#include "formats/stored_name.h"

#include <unistr.h>

#include "text/charmap.h"

static uint32_t load_unit(const uint8_t *at, bool big_endian)
{
    return big_endian ? load_u16be(at) : load_u16le(at);
}

/* A lone surrogate is kept as its two bytes. */
void name_from_utf16(struct buffer *name, const uint8_t *text, size_t size, bool big_endian)
{
    name->size = 0;
    for (size_t at = 0; at + 2 <= size; at += 2) {
        uint32_t unit = load_unit(text + at, big_endian);
        uint32_t next = at + 4 <= size ? load_unit(text + at + 2, big_endian) : 0;
        if (unicode_of_surrogates(unit, next) != NO_CHARACTER) {
            unit = unicode_of_surrogates(unit, next);
            at += 2;
        }
        if (unicode_is_valid(unit))
            unicode_append(name, unit);
        else
            buffer_append(name, (uint8_t[]){(uint8_t)(unit >> 8), (uint8_t)unit}, 2);
    }
}

static bool decode_shift_jis(const struct charmap *page, const struct buffer *name,
                             struct buffer *out)
{
    for (size_t at = 0; at < name->size; at++) {
        uint32_t code = name->bytes[at];
        bool is_lead = (code > 0x80 && code < 0xA0) || code >= 0xE0;
        if (is_lead && at + 1 < name->size)
            code = code << 8 | name->bytes[++at];
        uint32_t character = charmap_character(page, code);
        if (character == NO_CHARACTER)
            return false;
        unicode_append(out, character);
    }
    return true;
}

void name_from_shift_jis(struct buffer *name, struct error *error)
{
    if (name->size == 0 || !u8_check(name->bytes, name->size))
        return;
    const struct charmap *page = charmap_named("CP932", error);
    struct buffer decoded = {0};
    if (page && decode_shift_jis(page, name, &decoded) && buffer_ok(&decoded, error)) {
        name->size = 0;
        buffer_append(name, decoded.bytes, decoded.size);
    }
    buffer_free(&decoded);
}

static void check_name(struct reader *in, uint64_t offset, bool has_ended)
{
    if (!has_ended)
        fail_limit(in->error, offset, "a name is longer than the limit of %d bytes",
                   LONGEST_STORED_NAME);
    reader_check(in, "a name");
}

void read_name_at(struct reader *in, uint64_t offset, struct buffer *name)
{
    reader_seek(in, offset);
    check_name(in, offset, read_string(in, name, LONGEST_STORED_NAME));
}

void read_utf16_name_at(struct reader *in, uint64_t offset, struct buffer *name)
{
    uint8_t text[2 * (LONGEST_STORED_NAME + 1)];
    size_t size = 0;
    reader_seek(in, offset);
    for (; size < sizeof text; size += 2) {
        memcpy(text + size, read_span(in, 2), 2);
        if (load_u16le(text + size) == 0)
            break;
    }
    name_from_utf16(name, text, size, in->big_endian);
    check_name(in, offset, buffer_ok(name, in->error) && name->size <= LONGEST_STORED_NAME);
}
