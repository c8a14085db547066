/* Errors or warnings that are gathered while work goes on, to be printed at its end. */
#pragma once

#include <stdarg.h>

#include "base/array.h"

struct message {
    const char *place; /* the file that it is about; may be empty */
    const char *text;
    const char *pattern; /* the printf format, by which messages of one kind are known */
    bool breaks_game;
};

/* It starts zeroed. */
struct messages {
    ARRAY_FIELDS(struct message);
};

/* Adds a copy of the message. */
void messages_add(struct messages *list, struct message message);
void messages_vprintf(struct messages *list, const char *place, bool breaks_game,
                      const char *pattern, va_list arguments) __attribute__((format(printf, 4, 0)));

/* Adds copies of `more`. Those that have no place get `place`. */
void messages_append(struct messages *list, const struct messages *more, const char *place);

/* These add a warning without a place. A grave one is about something that breaks the game. */
void add_warning(struct messages *list, const char *pattern, ...) PRINTF_LIKE(2);
void add_grave_warning(struct messages *list, const char *pattern, ...) PRINTF_LIKE(2);

/* Puts what breaks the game first, and folds messages of one kind into one with their places. */
void messages_summarise(struct messages *list);

/* "PLACE: text", cut to the size of a line. */
struct message_line {
    char text[4096];
};

struct message_line message_line(const struct message *message);

void messages_free(struct messages *list);
