/* What is wrong with the edits, and what may matter in the game. It starts zeroed. */
#pragma once

#include "base/buffer.h"
#include "base/messages.h"

/* Each message is "what is wrong; the remedy", at the path of a file in EDITS. */
struct edit_log {
    struct messages errors;
    struct messages warnings;
    uint32_t error_count;
    struct error first; /* the first error, as an error.txt wants it */
};

/* A file in EDITS. `name` may have folders of its own or be empty, and `line` may be 0. */
struct place {
    const char *folder;
    const char *name;
    uint32_t line;
    uint32_t cell; /* in a sheet: its code plus 1 */
};

/* log_error() and log_failure() return false, so that a caller can return their result. */
bool log_error(struct edit_log *log, struct place place, const char *format, ...) PRINTF_LIKE(3);
bool log_failure(struct edit_log *log, struct place place, const struct error *error);
void log_warning(struct edit_log *log, struct place place, const char *format, ...) PRINTF_LIKE(3);

void log_append(struct edit_log *log, const struct edit_log *other);
void log_free(struct edit_log *log);
