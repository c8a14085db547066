#include "edits/log.h"

#include "base/escape.h"

__attribute__((format(printf, 3, 0))) static void add(struct messages *list, struct place place,
                                                      const char *format, va_list arguments)
{
    struct buffer path = {0};
    const char *name = place.name ? place.name : "";
    buffer_printf(&path, "%s%s%s", place.folder, *place.folder && *name ? "/" : "", name);
    if (place.line > 0)
        buffer_printf(&path, ", line %u", place.line);
    if (place.cell > 0)
        buffer_printf(&path, ", cell %04X", place.cell - 1);
    messages_vprintf(list, buffer_string(&path), false, format, arguments);
    buffer_free(&path);
}

/* Counts the error that was just added, and keeps it as the first if it is. */
static bool count_error(struct edit_log *log, const struct error *cause)
{
    log->error_count++;
    if (!array_ok(&log->errors, &log->first))
        return false;
    struct buffer line = {0};
    escape_for_terminal(&line, message_line(&log->errors.items[log->errors.count - 1]).text);
    if (cause && cause->kind == ERROR_SYSTEM)
        fail_system(&log->first, cause->code, "%s", buffer_string(&line));
    else
        fail_input(&log->first, "%s", buffer_string(&line));
    buffer_free(&line);
    return false;
}

bool log_error(struct edit_log *log, struct place place, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    add(&log->errors, place, format, arguments);
    va_end(arguments);
    return count_error(log, NULL);
}

PRINTF_LIKE(3)
static void add_line(struct messages *list, struct place place, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    add(list, place, format, arguments);
    va_end(arguments);
}

bool log_failure(struct edit_log *log, struct place place, const struct error *error)
{
    add_line(&log->errors, place, "%s", error_describe(error).line);
    return count_error(log, error);
}

void log_warning(struct edit_log *log, struct place place, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    add(&log->warnings, place, format, arguments);
    va_end(arguments);
}

void log_append(struct edit_log *log, const struct edit_log *other)
{
    messages_append(&log->errors, &other->errors, "");
    messages_append(&log->warnings, &other->warnings, "");
    log->error_count += other->error_count;
    fail_with(&log->first, &other->first);
}

void log_free(struct edit_log *log)
{
    messages_free(&log->errors);
    messages_free(&log->warnings);
    *log = (struct edit_log){0};
}
