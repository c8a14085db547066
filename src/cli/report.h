/* Messages for the user, on standard error. Each is one line, and safe for a terminal. */
#pragma once

#include "base/buffer.h"
#include "base/messages.h"

enum status {
    STATUS_OK,
    STATUS_FAILED,
    STATUS_USAGE
};

/* Until it is called with NULL, this thread's lines go to `lines` instead of being printed. */
void report_divert(struct buffer *lines);

/* From now on, this thread's printed lines are kept as well; NULL ends that. */
void report_keep(struct buffer *lines);

void report_line(const char *format, ...) PRINTF_LIKE(1);

/* "glyphfs: cannot ACTION THING: REASON" */
enum status report_failure(const char *action, const char *thing, const struct error *error);

/* Points to --help. */
enum status report_usage(const char *format, ...) PRINTF_LIKE(1);

/* A line for each, which starts with `prefix`. */
void report_messages(const char *prefix, const struct messages *list);
