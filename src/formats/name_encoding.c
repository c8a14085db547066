#include "formats/name_encoding.h"

#include <stdlib.h>
#include <uchardet/uchardet.h>
#include <uniconv.h>
#include <unistr.h>

#include "base/limits.h"

#define LARGEST_SAMPLE (64 * KIB)
#define SMALLEST_SAMPLE KIB

/* NULL if the bytes are not of that page, or if the converter is missing. */
static uint8_t *convert(const struct buffer *text, const char *page, size_t *size)
{
    return u8_conv_from_encoding(page, iconveh_error, (const char *)text->bytes, text->size, NULL,
                                 NULL, size);
}

void decode_name(struct parser *parser, struct buffer *name, const char *usual)
{
    if (name->size == 0 || !u8_check(name->bytes, name->size))
        return;
    if (parser->foreign_names.size < LARGEST_SAMPLE) {
        buffer_append(&parser->foreign_names, name->bytes, name->size);
        buffer_append_char(&parser->foreign_names, '\n');
    }
    const char *page = parser->name_encoding ? parser->name_encoding : usual;
    size_t size;
    uint8_t *converted = page ? convert(name, page, &size) : NULL;
    if (!converted && usual)
        converted = convert(name, usual, &size);
    if (!parser->options->name_encoding)
        parser->document->archive.assumed_encoding = page;
    if (!converted)
        return;
    name->size = 0;
    buffer_append(name, converted, size);
    free(converted);
}

/* Two bytes of a Latin word may pass for an ideograph, but hardly for two in a row. */
static bool has_foreign_word(const uint8_t *text, size_t size)
{
    size_t run = 0;
    for (size_t i = 0; i < size && run < 2; i++)
        run = text[i] < 0x80 ? 0 : run + (text[i] >= 0xC0);
    return run >= 2;
}

const char *guess_name_encoding(const struct buffer *names)
{
    /* The detector knows no Latin page of DOS, so its other answers say nothing. */
    static const char *const pages[][2] = {{"SHIFT_JIS", "CP932"}, {"GB18030", "GB18030"},
                                           {"BIG5", "CP950"},      {"UHC", "CP949"},
                                           {"EUC-KR", "CP949"},    {"IBM866", "CP866"}};
    const char *page = NULL;
    uchardet_t detector = uchardet_new();
    /* It gives no verdict on a few letters, however telling, so those are repeated. */
    for (size_t fed = 0; fed < SMALLEST_SAMPLE; fed += names->size)
        uchardet_handle_data(detector, (const char *)names->bytes, names->size);
    uchardet_data_end(detector);
    for (size_t i = 0; i < COUNT_OF(pages); i++)
        if (strcmp(uchardet_get_charset(detector), pages[i][0]) == 0)
            page = pages[i][1];
    uchardet_delete(detector);
    size_t size;
    uint8_t *converted = page ? convert(names, page, &size) : NULL;
    page = converted && has_foreign_word(converted, size) ? page : NULL;
    free(converted);
    return page;
}
