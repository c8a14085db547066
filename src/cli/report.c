#include "cli/report.h"

#include <stdarg.h>
#include <stdio.h>

#include "base/escape.h"

static _Thread_local struct buffer *diverted;
static _Thread_local struct buffer *kept;

void report_divert(struct buffer *lines)
{
    diverted = lines;
}

void report_keep(struct buffer *lines)
{
    kept = lines;
}

__attribute__((format(printf, 1, 0))) static void print_line(const char *format, va_list arguments,
                                                             const char *ending)
{
    char text[8192];
    struct buffer line = {0};
    vsnprintf(text, sizeof text, format, arguments);
    escape_for_terminal(&line, text);
    if (diverted || kept)
        buffer_printf(diverted ? diverted : kept, "%s%s\n", buffer_string(&line), ending);
    if (!diverted)
        fprintf(stderr, "glyphfs: %s%s\n", buffer_string(&line), ending);
    buffer_free(&line);
}

void report_line(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    print_line(format, arguments, "");
    va_end(arguments);
}

enum status report_failure(const char *action, const char *thing, const struct error *error)
{
    report_line("cannot %s %.4096s: %s", action, thing, error_describe(error).line);
    return STATUS_FAILED;
}

enum status report_usage(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    print_line(format, arguments, "; see 'glyphfs --help'");
    va_end(arguments);
    return STATUS_USAGE;
}

void report_messages(const char *prefix, const struct messages *list)
{
    for (size_t i = 0; i < list->count; i++)
        report_line("%s%s", prefix, message_line(&list->items[i]).text);
}
