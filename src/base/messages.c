#include "base/messages.h"

#include <stdio.h>

#include "base/buffer.h"

enum {
    MOST_OTHER_PLACES = 4, /* that a line names, unless the user must act on each */
    LONGEST_LIST = 2000
};

void messages_add(struct messages *list, struct message message)
{
    /* One allocation holds both texts. */
    size_t text_size = strlen(message.text) + 1;
    size_t place_size = strlen(message.place) + 1;
    char *copy = malloc(text_size + place_size);
    size_t count = list->count;
    if (copy) {
        message.text = memcpy(copy, message.text, text_size);
        message.place = memcpy(copy + text_size, message.place, place_size);
        array_push(list, message);
    }
    if (list->count == count) {
        list->failed = true;
        free(copy);
    }
}

void messages_vprintf(struct messages *list, const char *place, bool breaks_game,
                      const char *pattern, va_list arguments)
{
    char text[1024];
    vsnprintf(text, sizeof text, pattern, arguments);
    messages_add(list, (struct message){place, text, pattern, breaks_game});
}

void messages_append(struct messages *list, const struct messages *more, const char *place)
{
    for (size_t i = 0; i < more->count; i++) {
        struct message message = more->items[i];
        message.place = *message.place ? message.place : place;
        messages_add(list, message);
    }
    list->failed |= more->failed;
}

void add_warning(struct messages *list, const char *pattern, ...)
{
    va_list arguments;
    va_start(arguments, pattern);
    messages_vprintf(list, "", false, pattern, arguments);
    va_end(arguments);
}

void add_grave_warning(struct messages *list, const char *pattern, ...)
{
    va_list arguments;
    va_start(arguments, pattern);
    messages_vprintf(list, "", true, pattern, arguments);
    va_end(arguments);
}

/* The user must act on each grave message, so none of their figures may get lost. */
static bool are_alike(const struct message *a, const struct message *b)
{
    return a->breaks_game ? strcmp(a->text, b->text) == 0 : a->pattern == b->pattern;
}

/* Adds message `first` to `summary` with the later ones of its kind, which lose their pattern. */
static void fold(struct messages *list, size_t first, struct messages *summary)
{
    struct message message = list->items[first];
    struct buffer text = {0};
    const char *last_place = message.place;
    size_t others = 0;
    buffer_append_string(&text, message.text);
    size_t most_named = message.breaks_game ? SIZE_MAX : MOST_OTHER_PLACES;
    for (size_t i = first + 1; i < list->count && text.size < LONGEST_LIST; i++) {
        struct message *other = &list->items[i];
        bool is_same_place = strcmp(other->place, last_place) == 0;
        if (!other->pattern || other->breaks_game != message.breaks_game ||
            !are_alike(&message, other) ||
            (is_same_place && strcmp(other->text, list->items[first].text) != 0))
            continue;
        other->pattern = NULL;
        if (!is_same_place && ++others <= most_named)
            buffer_printf(&text, "%s%s", others == 1 ? " (likewise " : ", ", other->place);
        last_place = other->place;
    }
    if (others > most_named)
        buffer_printf(&text, " and %zu more", others - most_named);
    buffer_append_string(&text, others > 0 ? ")" : "");
    message.text = buffer_string(&text);
    messages_add(summary, message);
    buffer_free(&text);
}

void messages_summarise(struct messages *list)
{
    struct messages summary = {.failed = list->failed};
    for (int breaks_game = 1; breaks_game >= 0; breaks_game--)
        for (size_t i = 0; i < list->count; i++)
            if (list->items[i].pattern && list->items[i].breaks_game == breaks_game)
                fold(list, i, &summary);
    messages_free(list);
    *list = summary;
}

struct message_line message_line(const struct message *message)
{
    struct message_line line;
    snprintf(line.text, sizeof line.text, "%s%s%s", message->place, *message->place ? ": " : "",
             message->text);
    return line;
}

void messages_free(struct messages *list)
{
    for (size_t i = 0; i < list->count; i++)
        free((char *)list->items[i].text);
    array_free(list);
}
