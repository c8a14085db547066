/* The table `name`. */
#include <unistr.h>

#include "views/truetype/truetype.h"

enum {
    HEADER_SIZE = 6,
    RECORD_SIZE = 12,
    LONGEST_FAMILY = 31, /* what Windows allows */
};

/* A file's name loses its extension. */
static void append_family(struct buffer *out, const struct view_request *request)
{
    const char *name = view_font_name(request);
    const char *dot = name == request->file_name ? strrchr(name, '.') : NULL;
    const uint8_t *at = (const uint8_t *)name;
    const uint8_t *end = at + (dot && dot > name ? (size_t)(dot - name) : strlen(name));
    for (int count = 0; at < end && count < LONGEST_FAMILY; count++) {
        ucs4_t character;
        at += u8_mbtouc(&character, at, (size_t)(end - at));
        unicode_append(out, unicode_is_control(character) ? '_' : character);
    }
    if (out->size == 0)
        buffer_append_string(out, "Font");
}

static void append_postscript_name(struct buffer *out, const char *family)
{
    for (; *family; family++)
        if (*family > ' ' && *family <= '~' && !strchr("[](){}<>/%", *family))
            buffer_append_char(out, *family);
    buffer_append_string(out, out->size > 0 ? "-Regular" : "Font-Regular");
}

static void append_utf16(struct buffer *out, const char *text)
{
    ucs4_t character;
    for (const uint8_t *at = (const uint8_t *)text; (at = u8_next(&character, at));) {
        uint16_t units[2];
        int count = u16_uctomb(units, character, COUNT_OF(units));
        for (int i = 0; i < count; i++)
            put_16(out, units[i]);
    }
}

void truetype_write_name(const struct truetype *ttf, struct buffer *out)
{
    struct buffer family = {0};
    struct buffer identity = {0};
    struct buffer postscript = {0};
    struct buffer description = {0};
    append_family(&family, ttf->request);
    append_postscript_name(&postscript, buffer_string(&family));
    buffer_printf(&identity, "%s, %d px, %u characters", buffer_string(&family), ttf->size,
                  ttf->font->exported_count);
    buffer_printf(&description,
                  "Traced by glyphfs from a bitmap font (%s). Sharp at %d px and its multiples.",
                  ttf->request->document->format, ttf->size);
    const char *const names[] = {
        [1] = buffer_string(&family),       [2] = "Regular",       [3] = buffer_string(&identity),
        [4] = buffer_string(&family),       [5] = "Version 1.000", [6] = buffer_string(&postscript),
        [10] = buffer_string(&description),
    };
    unsigned count = 0;
    for (size_t id = 0; id < COUNT_OF(names); id++)
        count += names[id] != NULL;
    put_16(out, 0); /* version */
    put_16(out, count);
    put_16(out, HEADER_SIZE + RECORD_SIZE * count);

    struct buffer texts = {0};
    for (unsigned id = 0; id < COUNT_OF(names); id++) {
        if (!names[id])
            continue;
        size_t start = texts.size;
        append_utf16(&texts, names[id]);
        put_16(out, 3);      /* Windows */
        put_16(out, 1);      /* UTF-16 */
        put_16(out, 0x0409); /* English */
        put_16(out, id);
        put_16(out, (int64_t)(texts.size - start));
        put_16(out, (int64_t)start);
    }
    buffer_append(out, texts.bytes, texts.size);
    struct buffer *const buffers[] = {&family, &identity, &postscript, &description, &texts};
    for (size_t i = 0; i < COUNT_OF(buffers); i++) {
        out->failed |= buffers[i]->failed;
        buffer_free(buffers[i]);
    }
}
