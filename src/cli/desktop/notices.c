/* Shows what was reported as a notification on the desktop. */
#include "cli/desktop/desktop.h"

#include "cli/mount/processes.h"

enum {
    MOST_LINES = 6
};

static struct buffer lines;

void notices_begin(void)
{
    report_keep(&lines);
}

void notices_drop(void)
{
    report_keep(NULL);
    buffer_free(&lines);
}

/* A notification's text is markup, and notify-send takes a backslash for an escape. */
static void append_markup(struct buffer *out, const char *text)
{
    for (; *text; text++) {
        if (*text == '&' || *text == '<')
            buffer_append_string(out, *text == '&' ? "&amp;" : "&lt;");
        else if (*text == '\\')
            buffer_append_string(out, "\\\\");
        else
            buffer_append_char(out, *text);
    }
}

static void shorten(struct buffer *text)
{
    size_t count = 0;
    size_t end = 0;
    for (size_t i = 0; i < text->size; i++)
        if (text->bytes[i] == '\n' && ++count <= MOST_LINES)
            end = i;
    text->size = end;
    if (count > MOST_LINES)
        buffer_printf(text, "\nand %zu more lines", count - MOST_LINES);
}

/* A desktop without a notification service gets a dialog, which is not waited for. */
static void show(const char *text, bool is_failure)
{
    struct buffer markup = {0};
    append_markup(&markup, text);
    const char *const notification[] = {"notify-send",
                                        "--app-name=glyphfs",
                                        is_failure ? "--icon=dialog-error"
                                                   : "--icon=font-x-generic",
                                        is_failure ? "--urgency=critical" : "--urgency=normal",
                                        "--",
                                        "Game fonts",
                                        buffer_string(&markup),
                                        NULL};
    const char *const *dialogs[] = {
        (const char *[]){"zenity", "--info", "--title=Game fonts", "--no-markup", "--text", text,
                         NULL},
        (const char *[]){"kdialog", "--title", "Game fonts", "--msgbox", text, NULL},
        (const char *[]){"xmessage", "-center", "glyphfs:", text, NULL},
    };
    pid_t child;
    bool is_shown = run_quietly(notification, &(struct error){0});
    for (size_t i = 0; i < COUNT_OF(dialogs) && !is_shown; i++)
        is_shown = spawn_quietly(dialogs[i], &child, &(struct error){0});
    buffer_free(&markup);
}

void notices_show_failure(const char *text)
{
    show(text, true);
}

void notices_show(enum status status)
{
    shorten(&lines);
    if (lines.size > 0)
        show(buffer_string(&lines), status != STATUS_OK);
    notices_drop();
}
