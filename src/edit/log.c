#include "edit/log.h"

#include <stdarg.h>
#include <stdio.h>

#include "base/escape.h"

enum {
    LONGEST_TEXT = 1024
};

static void append_line(struct buffer *out, struct place place, const char *text)
{
    const char *name = place.name ? place.name : "";
    escape_for_terminal(out, place.folder);
    if (*place.folder && *name)
        buffer_append_char(out, '/');
    escape_for_terminal(out, name);
    if (place.line > 0)
        buffer_printf(out, ", line %u", place.line);
    if (*place.folder || *name)
        buffer_append_string(out, ": ");
    escape_for_terminal(out, text);
    buffer_append_char(out, '\n');
}

/* Returns the new line, without its end. */
static struct error_text add_error(struct edit_log *log, struct place place, const char *text)
{
    struct error_text line;
    size_t start = log->errors.size;
    append_line(&log->errors, place, text);
    log->error_count++;
    const char *added = buffer_string(&log->errors) + start;
    snprintf(line.line, sizeof line.line, "%.*s", (int)strcspn(added, "\n"), added);
    return line;
}

bool log_error(struct edit_log *log, struct place place, const char *format, ...)
{
    char text[LONGEST_TEXT];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    fail_damaged(&log->first, NO_OFFSET, "%s", add_error(log, place, text).line);
    error_blame(&log->first, "EDITS");
    return false;
}

bool log_failure(struct edit_log *log, struct place place, const struct error *error)
{
    if (error->kind != ERROR_SYSTEM)
        return log_error(log, place, "%s", error_describe(error).line);
    return fail_system(&log->first, error->code, "%s", add_error(log, place, error->cause).line);
}

void log_warning(struct edit_log *log, struct place place, const char *format, ...)
{
    char text[LONGEST_TEXT];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    append_line(&log->warnings, place, text);
}

void log_warnings(struct edit_log *log, struct place place, const struct buffer *lines)
{
    for (size_t at = 0; at < lines->size;) {
        const uint8_t *start = lines->bytes + at;
        const uint8_t *end = memchr(start, '\n', lines->size - at);
        size_t size = end ? (size_t)(end - start) : lines->size - at;
        log_warning(log, place, "%.*s", (int)size, (const char *)start);
        at += size + 1;
    }
}

void log_append(struct edit_log *log, const struct edit_log *other)
{
    buffer_append(&log->errors, other->errors.bytes, other->errors.size);
    buffer_append(&log->warnings, other->warnings.bytes, other->warnings.size);
    log->error_count += other->error_count;
    fail_with(&log->first, &other->first);
}

void log_free(struct edit_log *log)
{
    buffer_free(&log->errors);
    buffer_free(&log->warnings);
    *log = (struct edit_log){0};
}
