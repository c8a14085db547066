/*
 * What went wrong, in words for the user. An error starts zeroed and keeps its first cause, so
 * a parser may go on to salvage what it can. Every fail_* function returns false:
 *
 *     return fail_damaged(error, offset, "glyph %u lies outside the file", index);
 */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define PRINTF_LIKE(format_at) __attribute__((format(printf, format_at, (format_at) + 1)))
#define NO_OFFSET UINT64_MAX

enum error_kind {
    ERROR_NONE,
    ERROR_DAMAGED,
    ERROR_UNSUPPORTED,
    ERROR_LIMIT,
    ERROR_INCOMPLETE, /* the file is sound, but another that it needs is missing */
    ERROR_EDIT,       /* the file is sound, but what EDITS says of it is not */
    ERROR_INPUT, /* something that the user gave is wrong, such as an option, a text or a picture */
    ERROR_SYSTEM, /* says nothing about the file's content, so it is never cached */
};

struct error {
    enum error_kind kind;
    int code; /* an errno value */
    uint64_t offset;
    const char *format; /* the format or codec at fault, once known */
    char cause[400];
};

bool fail_damaged(struct error *error, uint64_t offset, const char *cause, ...) PRINTF_LIKE(3);
bool fail_unsupported(struct error *error, uint64_t offset, const char *cause, ...) PRINTF_LIKE(3);
bool fail_limit(struct error *error, uint64_t offset, const char *cause, ...) PRINTF_LIKE(3);
bool fail_incomplete(struct error *error, uint64_t offset, const char *cause, ...) PRINTF_LIKE(3);

bool fail_edit(struct error *error, const char *cause, ...) PRINTF_LIKE(2);

/* Both give ERROR_INPUT: fail_input() with EINVAL, and fail_encoding() with EILSEQ. */
bool fail_input(struct error *error, const char *cause, ...) PRINTF_LIKE(2);
bool fail_encoding(struct error *error, const char *cause, ...) PRINTF_LIKE(2);

/* The limit error for more `things` than a file's share; see tree/nodes/allowance.h. */
bool fail_expansion(struct error *error, uint64_t offset, uint64_t share, const char *things);

/* System errors displace the other kinds, which may be mere consequences of a failed read. */
bool fail_system(struct error *error, int code, const char *cause, ...) PRINTF_LIKE(3);
bool fail_errno(struct error *error, int code);
bool fail_memory(struct error *error);

/* Passes `cause` on, if it is set. */
bool fail_with(struct error *error, const struct error *cause);

/* Names the format at fault, unless an inner one is named already. */
void error_blame(struct error *error, const char *format);

const char *error_kind_name(enum error_kind kind);

struct error_text {
    char line[512];
};

/* One line, such as "damaged SHPI: the file ends inside the directory (offset 16)". */
struct error_text error_describe(const struct error *error);

static inline bool check_memory(bool has_sufficed, struct error *error)
{
    if (!has_sufficed)
        fail_memory(error);
    return has_sufficed;
}

/* calloc(), which sets the error if it returns NULL. */
void *allocate(size_t count, size_t size, struct error *error) __attribute__((malloc));
