/* glyphfs list [--json] SOURCE */
#include <stdio.h>
#include <unistd.h>
#include <unistr.h>
#include <uniwidth.h>

#include "base/escape.h"
#include "base/list.h"
#include "cli/notes.h"
#include "cli/session.h"
#include "tree/search.h"

enum {
    COLUMNS = 4
};

struct font_list {
    struct search search;
    const struct session *session;
    struct buffer out;
    size_t count;
    bool has_failed;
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
    buffer_append_string(out, list->count ? ",\n  {\"path\": " : "\n  {\"path\": ");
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

static const char *shown_path(struct font_list *list)
{
    return list->search.path.size > 0 ? buffer_string(&list->search.path) : list->session->source;
}

static void complain(struct search *search, const struct error *error)
{
    struct font_list *list = CONTAINER_OF(search, struct font_list, search);
    report_failure(error->kind == ERROR_SYSTEM ? "read" : "read all of", shown_path(list), error);
    list->has_failed = true;
}

static void visit(struct search *search, struct entry entry, enum document_kind kind)
{
    struct font_list *list = CONTAINER_OF(search, struct font_list, search);
    struct error error = {0};
    struct open_document opened;
    if (!entry_open_document(entry, &opened, &error)) {
        complain(search, &error);
        return;
    }
    const struct document *document = opened.document;
    if (kind == DOCUMENT_FONT) {
        (list->session->options->json ? append_object : append_row)(list, shown_path(list),
                                                                    document);
        list->count++;
    }
    /* A font without its texture still has all that this table shows. */
    if (document->error.kind != ERROR_NONE && document->error.kind != ERROR_INCOMPLETE)
        complain(search, &document->error);
    entry_close_document(&opened);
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

enum status command_list(struct session *session)
{
    bool is_json = session->options->json;
    struct font_list list = {.search = {.visit = visit,
                                        .complain = complain,
                                        .note = note_left_out,
                                        .top_name = session->source},
                             .session = session};
    struct error error = {0};
    buffer_append_string(&list.out, is_json ? "[" : "path\tformat\tglyphs\tline_height\n");
    search_entry(&list.search, tree_root(session->tree));
    if (is_json)
        buffer_append_string(&list.out, list.count ? "\n]\n" : "]\n");
    int widths[COLUMNS] = {0};
    if (!buffer_ok(&list.out, &error)) {
        report_failure("list", session->source, &error);
        list.has_failed = true;
    } else if (is_json || !isatty(STDOUT_FILENO)) {
        fputs(buffer_string(&list.out), stdout);
    } else {
        align(buffer_string(&list.out), widths, false);
        align(buffer_string(&list.out), widths, true);
    }
    user_files_check_patterns(&session->files);
    if (list.count == 0 && !list.has_failed)
        note_no_font(session->source);
    buffer_free(&list.out);
    buffer_free(&list.search.path);
    return list.has_failed ? STATUS_FAILED : STATUS_OK;
}
