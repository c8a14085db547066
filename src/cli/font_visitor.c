#include "cli/font_visitor.h"

#include <stdio.h>
#include <unictype.h>

#include "base/interrupt.h"
#include "base/list.h"
#include "base/paths.h"

static struct font_visitor *visitor_of(struct search *search)
{
    return CONTAINER_OF(search, struct font_visitor, search);
}

const char *visitor_path(struct font_visitor *visitor)
{
    return visitor->search.path.size > 0 ? buffer_string(&visitor->search.path)
                                         : visitor->session->source;
}

void visitor_fail(struct font_visitor *visitor, const char *action, const char *thing,
                  const struct error *error)
{
    report_failure(action, thing, error);
    visitor->has_failed = true;
}

void visitor_report_fault(struct font_visitor *visitor, const struct error *fault)
{
    if (fault->kind == ERROR_NONE)
        return;
    report_failure(fault->kind == ERROR_SYSTEM ? "read" : "read all of", visitor_path(visitor),
                   fault);
    visitor->has_failed |= fault->kind != ERROR_UNSUPPORTED || !visitor->tolerates_unsupported;
}

static void complain(struct search *search, const struct error *error)
{
    visitor_report_fault(visitor_of(search), error);
}

static void note(struct search *search, const char *why)
{
    report_line("%s %s", visitor_path(visitor_of(search)), why);
}

static void note_font(struct search *search, const struct unopened *kind)
{
    struct font_visitor *visitor = visitor_of(search);
    for (size_t i = 0; i < visitor->unread.count; i++) {
        if (visitor->unread.items[i].kind == kind) {
            visitor->unread.items[i].count++;
            return;
        }
    }
    struct unread_fonts first = {kind, 1};
    buffer_append_string(&first.path, visitor_path(visitor));
    array_push(&visitor->unread, first);
    if (visitor->unread.failed)
        buffer_free(&first.path);
}

static void report_unread(struct font_visitor *visitor)
{
    for (struct unread_fonts *fonts = visitor->unread.items; visitor->unread.count > 0;
         fonts++, visitor->unread.count--) {
        char others[48] = "";
        if (fonts->count > 1)
            snprintf(others, sizeof others, ", like %zu more,", fonts->count - 1);
        report_line("%s%s %s", buffer_string(&fonts->path), others,
                    unopened_describe(fonts->kind).line);
        buffer_free(&fonts->path);
    }
    array_free(&visitor->unread);
}

struct error_text describe_name_guess(const struct document *archive)
{
    struct error_text text;
    snprintf(text.line, sizeof text.line,
             "does not say how its names are encoded; they were read as %s, and --name_encoding "
             "can choose another page",
             archive->archive.assumed_encoding);
    return text;
}

static void visit(struct search *search, struct entry entry, enum document_kind kind)
{
    struct error error = {0};
    struct open_document opened;
    if (!buffer_ok(&search->path, &error) || !entry_open_document(entry, &opened, &error)) {
        complain(search, &error);
        return;
    }
    if (opened.document->archive.assumed_encoding && entry.part == PART_SELF)
        note(search, describe_name_guess(opened.document).line);
    if (kind == DOCUMENT_FONT && opened.document->font.doubt)
        note(search, opened.document->font.doubt);
    visitor_of(search)->is_at_start = entry.node == visitor_of(search)->start.node;
    if (kind != DOCUMENT_FONT || !visitor_of(search)->take(visitor_of(search), &opened))
        complain(search, &opened.document->error);
    entry_close_document(&opened);
    search->is_stopped = interrupt_is_pending();
}

bool visit_fonts(struct font_visitor *visitor, const char *path)
{
    struct error error = {0};
    struct search *search = &visitor->search;
    *search =
        (struct search){.visit = visit, .complain = complain, .note = note, .note_font = note_font};
    /* The `./` and the stray slashes that a shell's completion leaves are dropped. */
    const char *rest = path;
    for (struct path_name name; path_take_name(&rest, &name);)
        if (strcmp(name.text, ".") != 0)
            buffer_printf(&search->path, "%s%s", search->path.size ? "/" : "", name.text);
    bool exists = entry_lookup_path(tree_root(visitor->session->tree), buffer_string(&search->path),
                                    &visitor->start, &error);
    if (exists) {
        search_entry(search, visitor->start);
        entry_release(visitor->start);
        report_unread(visitor);
    } else {
        report_line("cannot find %s in %s: %s; give --font a path as 'glyphfs list' prints it",
                    path, visitor->session->source, error_describe(&error).line);
        visitor->has_failed = true;
    }
    buffer_free(&search->path);
    return exists;
}

void visit_chosen_fonts(struct font_visitor *visitor,
                        void (*report_none)(struct font_visitor *visitor, const char *path))
{
    const struct word_list *fonts = &visitor->session->options->fonts;
    for (size_t i = 0; i < max_u64(fonts->count, 1) && !interrupt_is_pending(); i++) {
        const char *path = fonts->count > 0 ? fonts->items[i] : "";
        size_t known = visitor->font_count;
        if (visit_fonts(visitor, path) && visitor->font_count == known) {
            report_none(visitor, *path ? path : visitor->session->source);
            visitor->has_failed = true;
        }
    }
}

void visitor_notice(struct font_visitor *visitor, const char *pattern, ...)
{
    va_list arguments;
    va_start(arguments, pattern);
    messages_vprintf(&visitor->notices, visitor_path(visitor), false, pattern, arguments);
    va_end(arguments);
}

void visitor_print_notices(struct font_visitor *visitor)
{
    struct message *notices = visitor->notices.items;
    for (size_t i = 0; i < visitor->notices.count; i++) {
        size_t count = 1;
        for (size_t later = i + 1; notices[i].pattern && later < visitor->notices.count; later++) {
            bool is_same = strcmp(notices[later].text, notices[i].text) == 0;
            count += is_same;
            notices[later].pattern = is_same ? NULL : notices[later].pattern;
        }
        struct buffer fonts = {0};
        if (count > 1)
            buffer_printf(&fonts, "%zu fonts, such as ", count);
        buffer_append_string(&fonts, notices[i].place);

        const char *gap = strstr(notices[i].text, THE_FONTS);
        if (notices[i].pattern && gap)
            report_line("%.*s%s%s", (int)(gap - notices[i].text), notices[i].text,
                        buffer_string(&fonts), gap + strlen(THE_FONTS));
        else if (notices[i].pattern)
            report_line("%s: %s", buffer_string(&fonts), notices[i].text);
        buffer_free(&fonts);
    }
    messages_free(&visitor->notices);
}

void append_characters(struct buffer *out, const struct characters *list, size_t most)
{
    const uint32_t *characters = list->items;
    size_t count = list->count;
    for (size_t i = 0; i < count && i < most; i++) {
        if (i > 0)
            buffer_append_char(out, ' ');
        if (unicode_is_invisible(characters[i]) || uc_is_property_private_use(characters[i]) ||
            !uc_is_graph(characters[i]) || unicode_is_combining(characters[i]))
            buffer_printf(out, "U+%04X", characters[i]);
        else
            unicode_append(out, characters[i]);
    }
    if (count > most)
        buffer_printf(out, " and %zu more", count - most);
}

void report_no_font(const char *source)
{
    report_line("no font was found in %s; try the game's whole folder, ROM or disc, and unpack "
                "installers first; 'man glyphfs' names the formats that are read",
                source);
}
