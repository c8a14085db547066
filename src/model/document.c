#include "model/document.h"

#include <stdarg.h>
#include <stdio.h>

#include "base/escape.h"

size_t document_cost(const struct document *document)
{
    return sizeof *document + document->arena.size + document->details.capacity +
           document->companions.capacity * sizeof(struct companion) +
           (document->unpacked_glyphs ? document->unpacked_glyphs->size : 0);
}

void document_destroy(struct document *document)
{
    source_release(document->source);
    companions_free(&document->companions);
    source_release(document->unpacked_glyphs);
    buffer_free(&document->details);
    arena_free(&document->arena);
}

void *document_array(struct document *document, size_t count, size_t item_size)
{
    return arena_array(&document->arena, count, item_size, &document->error);
}

void *document_grow(struct document *document, void *array, size_t count, size_t item_size)
{
    return arena_grow(&document->arena, array, count, item_size, &document->error);
}

const char *document_printf(struct document *document, const char *format, ...)
{
    char text[128];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    return arena_text(&document->arena, text, strlen(text), &document->error);
}

const char *document_keep(struct document *document, const struct buffer *text)
{
    if (!buffer_ok(text, &document->error))
        return NULL;
    return arena_text(&document->arena, text->bytes, text->size, &document->error);
}

const char *document_quote(struct document *document, const void *text, size_t size)
{
    struct buffer escaped = {0};
    escape_value(&escaped, text, size ? strnlen(text, size) : 0);
    const char *kept = document_keep(document, &escaped);
    buffer_free(&escaped);
    return kept;
}

bool document_has_room(struct document *document, const char *things, uint64_t count,
                       uint64_t limit, uint64_t share)
{
    if (count >= limit)
        return fail_limit(&document->error, NO_OFFSET, "it has more than the limit of %ju %s",
                          (uintmax_t)limit, things);
    if (count >= share)
        return fail_expansion(&document->error, NO_OFFSET, share, things);
    return true;
}
