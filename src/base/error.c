#include "base/error.h"

#include <errno.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static bool displaces(enum error_kind kind, const struct error *error)
{
    return error->kind == ERROR_NONE || (kind == ERROR_SYSTEM && error->kind != ERROR_SYSTEM);
}

__attribute__((format(printf, 5, 0))) static void record(struct error *error, enum error_kind kind,
                                                         int code, uint64_t offset,
                                                         const char *cause, va_list arguments)
{
    if (!displaces(kind, error))
        return;
    *error = (struct error){.kind = kind, .code = code, .offset = offset};
    vsnprintf(error->cause, sizeof error->cause, cause, arguments);
}

#define DEFINE_FAILURE(name, kind, code, offset, ...)                                              \
    bool name(__VA_ARGS__, const char *cause, ...)                                                 \
    {                                                                                              \
        va_list arguments;                                                                         \
        va_start(arguments, cause);                                                                \
        record(error, kind, code, offset, cause, arguments);                                       \
        va_end(arguments);                                                                         \
        return false;                                                                              \
    }

DEFINE_FAILURE(fail_damaged, ERROR_DAMAGED, EIO, offset, struct error *error, uint64_t offset)
DEFINE_FAILURE(fail_unsupported, ERROR_UNSUPPORTED, EIO, offset, struct error *error,
               uint64_t offset)
DEFINE_FAILURE(fail_limit, ERROR_LIMIT, EFBIG, offset, struct error *error, uint64_t offset)
DEFINE_FAILURE(fail_incomplete, ERROR_INCOMPLETE, EIO, offset, struct error *error, uint64_t offset)
DEFINE_FAILURE(fail_edit, ERROR_EDIT, EIO, NO_OFFSET, struct error *error)
DEFINE_FAILURE(fail_input, ERROR_INPUT, EINVAL, NO_OFFSET, struct error *error)
DEFINE_FAILURE(fail_encoding, ERROR_INPUT, EILSEQ, NO_OFFSET, struct error *error)
DEFINE_FAILURE(fail_system, ERROR_SYSTEM, code, NO_OFFSET, struct error *error, int code)

bool fail_expansion(struct error *error, uint64_t offset, uint64_t share, const char *things)
{
    return fail_limit(
        error, offset,
        "its archives repeat it so often that it is past the expansion limit of %ju %s",
        (uintmax_t)share, things);
}

bool fail_errno(struct error *error, int code)
{
    /* strerror_r() has two forms, and glibc and musl give constant text for every known code. */
    return fail_system(error, code, "%s", strerror(code));
}

bool fail_memory(struct error *error)
{
    return fail_errno(error, ENOMEM);
}

bool fail_with(struct error *error, const struct error *cause)
{
    if (cause->kind != ERROR_NONE && displaces(cause->kind, error))
        *error = *cause;
    return false;
}

void error_blame(struct error *error, const char *format)
{
    if (error->kind != ERROR_NONE && !error->format)
        error->format = format;
}

const char *error_kind_name(enum error_kind kind)
{
    static const char *const names[] = {
        [ERROR_NONE] = "none",
        [ERROR_DAMAGED] = "damaged",
        [ERROR_UNSUPPORTED] = "unsupported",
        [ERROR_LIMIT] = "over a limit",
        [ERROR_INCOMPLETE] = "incomplete",
        [ERROR_EDIT] = "badly edited",
        [ERROR_INPUT] = "bad input",
        [ERROR_SYSTEM] = "system",
    };
    return names[kind];
}

struct error_text error_describe(const struct error *error)
{
    struct error_text text;
    char place[32] = "";
    if (error->offset != NO_OFFSET)
        snprintf(place, sizeof place, " (offset %ju)", (uintmax_t)error->offset);
    if (error->kind == ERROR_SYSTEM || error->kind == ERROR_INPUT)
        snprintf(text.line, sizeof text.line, "%s", error->cause);
    else
        snprintf(text.line, sizeof text.line, "%s is %s: %s%s",
                 error->format ? error->format : "the file", error_kind_name(error->kind),
                 error->cause, place);
    return text;
}

void *allocate(size_t count, size_t size, struct error *error)
{
    void *memory = calloc(count, size);
    if (!memory)
        fail_memory(error);
    return memory;
}
