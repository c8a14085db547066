/* What the file manager's window opens on. */
#include "cli/desktop/desktop.h"

#include "cli/font_visitor.h"
#include "cli/mount/processes.h"

/* An orange that shows in a light and in a dark theme. */
static const struct rgba usual_tint = {0xE0, 0x6C, 0x10, 0xFF};

static bool pass_over_font(struct font_visitor *visitor, const struct open_document *font)
{
    (void)visitor;
    (void)font;
    return true;
}

static void explain_no_fonts(void *context, struct buffer *out)
{
    struct font_visitor visitor = {context, pass_over_font};
    report_divert(out);
    visit_fonts(&visitor, "");
    report_no_font(visitor.session->source);
    report_divert(NULL);
}

void desktop_adjust_tree(struct session *session, struct tree_options *settings)
{
    if (settings->show == SHOW_ALL)
        settings->show |= SHOW_TTF | SHOW_SHEETS;
    settings->show |= SHOW_DESKTOP;
    settings->tint = session->options->ink.is_given ? settings->tint : &usual_tint;
    settings->explain_no_fonts = explain_no_fonts;
    settings->context = session;
}

void desktop_open(const char *path)
{
    struct error error = {0};
    pid_t child;
    if (!spawn_quietly((const char *[]){"xdg-open", path, NULL}, &child, &error) &&
        !spawn_quietly((const char *[]){"gio", "open", path, NULL}, &child, &error))
        report_line("cannot open %s in a file manager: xdg-open was not found; install xdg-utils, "
                    "or open it by hand",
                    path);
}

void desktop_open_fonts(struct session *session, const char *mount_point)
{
    struct error ignored = {0};
    struct buffer fonts = {0};
    struct buffer path = {0};
    enum document_kind kind = DOCUMENT_NONE;
    buffer_append_string(&path, mount_point);
    entry_document_kind(tree_root(session->tree), &kind, &ignored);
    if (kind != DOCUMENT_FONT) {
        bool has_one = tree_find_fonts(session->tree, &fonts, &ignored) &&
                       fonts.size == strlen(buffer_string(&fonts)) + 1;
        buffer_printf(&path, "/%s", has_one ? buffer_string(&fonts) : "_fonts");
    }
    desktop_open(buffer_string(&path));
    buffer_free(&fonts);
    buffer_free(&path);
}
