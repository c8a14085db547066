/* The numbers and texts in a descriptor's records. The layout is in docs/layouts/bmfont.md. */
#include <math.h>
#include <stdlib.h>

#include "base/numbers.h"
#include "base/store.h"
#include "base/strings.h"
#include "base/unicode.h"
#include "formats/bmfont/descriptor.h"
#include "text/recode.h"

enum {
    LONGEST_NUMBER = 40
};

static int64_t load_number(const uint8_t *at, enum bmfont_key key)
{
    if (bmfont_key_sizes[key] != 2)
        return bmfont_key_sizes[key] == 4 ? sign_extend(load_u32le(at), 32) : at[0];
    bool is_signed = (key >= KEY_XOFFSET && key <= KEY_SIZE) || key == KEY_BASE;
    return is_signed ? sign_extend(load_u16le(at), 16) : load_u16le(at);
}

double bmfont_number(const struct bmfont_scanner *scanner, const struct bmfont_record *record,
                     enum bmfont_key key)
{
    struct bmfont_value value = record->values[key];
    const char *at = scanner->bytes + value.start;
    if (value.size == 0)
        return 0;
    if (scanner->form == BMFONT_BINARY)
        return (double)load_number((const uint8_t *)at, key);
    char text[LONGEST_NUMBER + 1] = "";
    memcpy(text, at, min_u64(value.size, LONGEST_NUMBER));
    /* Nearly all are whole, and strtod() is slow. */
    char *end;
    double number = (double)strtoll(text, &end, 10);
    if (*end)
        number = strtod(text, &end);
    if (*end && (strcmp(text, "true") == 0 || strcmp(text, "false") == 0))
        return text[0] == 't';
    return *end ? (double)NAN : number;
}

int64_t bmfont_round(double number)
{
    return isnan(number) ? 0 : llround(fmax(-(double)UINT32_MAX, fmin(number, UINT32_MAX)));
}

int64_t bmfont_integer(const struct bmfont_scanner *scanner, const struct bmfont_record *record,
                       enum bmfont_key key)
{
    return bmfont_round(bmfont_number(scanner, record, key));
}

/* Appends what the entity or escape at the start of `text` stands for. Returns its size, or 0. */
static size_t append_escaped(const char *text, struct buffer *out)
{
    static const char *const escapes[][2] = {{"&amp;", "&"},   {"&lt;", "<"},   {"&gt;", ">"},
                                             {"&quot;", "\""}, {"&apos;", "'"}, {"\\\\", "\\"},
                                             {"\\/", "/"},     {"\\\"", "\""}};
    for (size_t i = 0; i < COUNT_OF(escapes); i++) {
        if (starts_with(text, escapes[i][0])) {
            buffer_append_string(out, escapes[i][1]);
            return strlen(escapes[i][0]);
        }
    }
    char digits[5] = "";
    char *end = NULL;
    unsigned long character = 0;
    size_t size = 0;
    if (strncmp(text, "&#", 2) == 0) {
        character = text[2] == 'x' ? strtoul(text + 3, &end, 16) : strtoul(text + 2, &end, 10);
        size = *end == ';' ? (size_t)(end + 1 - text) : 0;
    } else if (strncmp(text, "\\u", 2) == 0) {
        memcpy(digits, text + 2, 4);
        character = strtoul(digits, &end, 16);
        size = end == digits + 4 ? 6 : 0;
    }
    if (size == 0 || character >= CHARACTER_COUNT || !unicode_is_valid((uint32_t)character))
        return 0;
    unicode_append(out, (uint32_t)character);
    return size;
}

void bmfont_append_text(const struct bmfont_scanner *scanner, struct bmfont_value value,
                        struct buffer *out)
{
    const char *text = scanner->bytes + value.start;
    int introducer = scanner->form == BMFONT_XML ? '&' : scanner->form == BMFONT_JSON ? '\\' : -256;
    for (size_t at = 0; at < value.size;) {
        char ahead[sizeof "&#x10FFFF;"] = "";
        memcpy(ahead, text + at, min_u64(value.size - at, sizeof ahead - 1));
        size_t size = text[at] == introducer ? append_escaped(ahead, out) : 0;
        if (size == 0)
            buffer_append_char(out, text[at]);
        at += size + !size;
    }
}

struct wide_form bmfont_wide_form(const uint8_t *bytes, size_t size)
{
    if (size < 4)
        return (struct wide_form){0};
    bool has_mark = load_u16le(bytes) == BYTE_ORDER_MARK || load_u16be(bytes) == BYTE_ORDER_MARK;
    const uint8_t *first = bytes + (has_mark ? 2 : 0);
    if ((first[0] == 0) == (first[1] == 0))
        return (struct wide_form){0};
    return (struct wide_form){first[0] ? "UTF-16LE" : "UTF-16BE", has_mark};
}

bool bmfont_narrow(struct buffer *file, struct wide_form *form, struct error *error)
{
    *form = bmfont_wide_form(file->bytes, file->size);
    if (!form->encoding)
        return true;
    struct buffer wide = *file;
    struct error cause = {0};
    *file = (struct buffer){0};
    bool ok = recode(form->encoding, "UTF-8", &wide, file, &cause);
    buffer_free(&wide);
    return ok || (cause.kind == ERROR_SYSTEM ? fail_with(error, &cause)
                                             : fail_damaged(error, NO_OFFSET, "%s", cause.cause));
}

bool bmfont_widen(struct buffer *file, struct wide_form form, struct error *error)
{
    if (!form.encoding)
        return true;
    struct buffer narrow = *file;
    *file = (struct buffer){0};
    if (form.has_mark)
        buffer_append_uint(file, 2, BYTE_ORDER_MARK, strcmp(form.encoding, "UTF-16BE") == 0);
    bool ok = buffer_ok(&narrow, error) && recode("UTF-8", form.encoding, &narrow, file, error);
    buffer_free(&narrow);
    return ok;
}
