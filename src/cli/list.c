/* `glyphfs list`: a row for each font. */
#include <stdio.h>
#include <unistd.h>
#include <unistr.h>
#include <uniwidth.h>

#include "base/escape.h"
#include "base/list.h"
#include "cli/font_visitor.h"

enum {
    COLUMNS = 4
};

struct font_list {
    struct font_visitor visitor;
    struct buffer out;
};

/* JSON cannot hold bytes that are not UTF-8, so those are written as %XX. */
static void append_json_string(struct buffer *out, const char *text)
{
    buffer_append_char(out, '"');
    for (const char *end = text + strlen(text); text < end;) {
        ucs4_t character;
        int size = u8_mbtoucr(&character, (const uint8_t *)text, (size_t)(end - text));
        if (size < 1)
            buffer_printf(out, "%%%02X", (uint8_t)*text);
        else if (unicode_is_control(character))
            buffer_printf(out, "\\u%04X", character);
        else
            buffer_printf(out, "%s%.*s", character == '"' || character == '\\' ? "\\" : "", size,
                          text);
        text += max_int(1, size);
    }
    buffer_append_char(out, '"');
}

static void append_object(struct font_list *list, const char *path, const struct document *document)
{
    struct buffer *out = &list->out;
    buffer_append_string(out, list->visitor.font_count ? ",\n  {\"path\": " : "\n  {\"path\": ");
    append_json_string(out, path);
    buffer_printf(out, ", \"format\": \"%s\", \"glyphs\": %u, \"line_height\": %d",
                  document->format, document->font.glyph_count, document->font.line_height);
    if (document->error.kind != ERROR_NONE) {
        buffer_append_string(out, ", \"error\": ");
        append_json_string(out, error_describe(&document->error).line);
    }
    buffer_append_char(out, '}');
}

static void append_row(struct font_list *list, const char *path, const struct document *document)
{
    escape_for_terminal(&list->out, path);
    buffer_printf(&list->out, "\t%s\t%u\t%d\n", document->format, document->font.glyph_count,
                  document->font.line_height);
}

static bool take_font(struct font_visitor *visitor, const struct open_document *font)
{
    struct font_list *list = CONTAINER_OF(visitor, struct font_list, visitor);
    (visitor->session->options->json ? append_object : append_row)(list, visitor_path(visitor),
                                                                   font->document);
    visitor->font_count++;
    /* A font without its texture still has all that this table shows, so the status stays 0. */
    const struct error *error = &font->document->error;
    if (error->kind == ERROR_INCOMPLETE)
        report_line("%s: %s", visitor_path(visitor), error_describe(error).line);
    return error->kind == ERROR_INCOMPLETE;
}

/* Pads the tab-separated cells for a terminal. With `is_printing` false it only measures. */
static void align(const char *table, int widths[static COLUMNS], bool is_printing)
{
    for (size_t column = 0; *table; column = (column + 1) % COLUMNS) {
        int size = (int)strcspn(table, "\t\n");
        int width = u8_width((const uint8_t *)table, (size_t)size, "UTF-8");
        int padding = widths[column] - width;
        widths[column] = max_int(widths[column], width);
        if (is_printing)
            printf("%*s%.*s%*s%s", column < 2 ? 0 : padding, "", size, table,
                   column < 2 ? padding : 0, "", column == COLUMNS - 1 ? "\n" : "  ");
        table += size + 1;
    }
}

static enum status run(struct session *session)
{
    bool is_json = session->options->json;
    struct font_list list = {.visitor = {session, take_font}};
    struct error error = {0};
    buffer_append_string(&list.out, is_json ? "[" : "path\tformat\tglyphs\tline_height\n");
    visit_fonts(&list.visitor, "");
    if (is_json)
        buffer_append_string(&list.out, list.visitor.font_count ? "\n]\n" : "]\n");
    int widths[COLUMNS] = {0};
    if (!buffer_ok(&list.out, &error)) {
        visitor_fail(&list.visitor, "list", session->source, &error);
    } else if (is_json || !isatty(STDOUT_FILENO)) {
        fputs(buffer_string(&list.out), stdout);
    } else {
        align(buffer_string(&list.out), widths, false);
        align(buffer_string(&list.out), widths, true);
    }
    user_files_check_patterns(&session->files);
    if (list.visitor.font_count == 0 && !list.visitor.has_failed)
        report_no_font(session->source);
    buffer_free(&list.out);

    return list.visitor.has_failed ? STATUS_FAILED : STATUS_OK;
}

const struct command command_list = {
    .name = "list",
    .usage = "list [--json] SOURCE",
    .operands = "SOURCE",
    .summary = "every font at any depth: path, format, glyphs, line height",
    .fewest_operands = 1,
    .most_operands = 1,
    .options = OPTIONS_SOURCE | OPTIONS_READING | OPTIONS_LIST,
    .needs_no_letters = true,
    .run = run,
};
