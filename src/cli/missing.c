/* glyphfs missing [--encoding E] FONT TEXT... */
#include <errno.h>
#include <stdio.h>
#include <unistd.h>

#include "base/escape.h"
#include "base/list.h"
#include "cli/notes.h"
#include "cli/session.h"
#include "model/font_letters.h"

enum {
    MOST_NAMED = 8 /* characters in a note */
};

struct check {
    struct search search;
    const struct session *session;
    struct character_set characters;
    size_t font_count;
    size_t row_count;
    bool has_failed;
};

static bool is_one_font(const struct check *check)
{
    return check->search.path.size == 0;
}

static const char *shown_path(struct check *check)
{
    return is_one_font(check) ? check->session->source : buffer_string(&check->search.path);
}

static void print_row(struct check *check, const struct character_use *use, enum letter_state state)
{
    struct buffer row = {0};
    if (check->row_count++ == 0)
        buffer_printf(&row, "unicode\tchar\tname\tcount\tfirst_line\tfile\tproblem%s\n",
                      is_one_font(check) ? "" : "\tfont");
    buffer_printf(&row, "U+%04X\t", use->character);
    unicode_append_quoted(&row, use->character);
    buffer_append_char(&row, '\t');
    unicode_append_name(&row, use->character);
    buffer_printf(&row, "\t%ju\t%zu\t", (uintmax_t)use->count, use->line);
    escape_for_terminal(&row, use->file);
    buffer_printf(&row, "\t%s", letter_state_name(state));
    if (!is_one_font(check)) {
        buffer_append_char(&row, '\t');
        escape_for_terminal(&row, shown_path(check));
    }
    puts(buffer_string(&row));
    buffer_free(&row);
}

/* Text that is saved in the font's main page will not reach these. */
static void note_leftovers(struct check *check, const struct font *font)
{
    struct buffer names = {0};
    size_t count = 0;
    for (const struct character_use *use = NULL;
         (use = character_set_next(&check->characters, use));) {
        const struct glyph *glyph = font_find_character(font, use->character);
        if (!glyph || charmap_character(font->charmap, glyph->code) == use->character)
            continue;
        if (count++ < MOST_NAMED) {
            buffer_append_char(&names, ' ');
            unicode_append(&names, use->character);
        }
    }
    if (count > 0)
        report_line("%s has%s%s only at the codes of %s, which text in %s does not reach",
                    shown_path(check), buffer_string(&names), count > MOST_NAMED ? " and more" : "",
                    charmap_name(font->older_charmap), font->codepage);
    buffer_free(&names);
}

static void note_guesses(struct check *check, const struct font *font)
{
    /* All pages agree on ASCII. */
    const struct character_use ascii_end = {.character = 0x7F};
    bool page_matters = character_set_next(&check->characters, &ascii_end);
    const char *page = font->codepage ? font->codepage : "Unicode";
    if (page_matters && font->encoding_basis == BASIS_SHAPES)
        report_line("%s names no code page; this answer rests on a guess, %s, from its glyphs' "
                    "shapes; --codepage sets another",
                    shown_path(check), page);
    else if (page_matters && font->encoding_basis == BASIS_FORMAT)
        report_line("%s names no code page; this answer rests on a guess, %s, which is usual for "
                    "its format; --codepage sets another",
                    shown_path(check), page);
    if (font->older_charmap)
        note_leftovers(check, font);
    if (font->was_not_inspected)
        report_line("%s could not be searched for fillers, so they count as letters",
                    shown_path(check));
}

static void complain(struct search *search, const struct error *error)
{
    struct check *check = CONTAINER_OF(search, struct check, search);
    report_failure(error->kind == ERROR_SYSTEM ? "read" : "read all of", shown_path(check), error);
    check->has_failed = true;
}

static void check_font(struct check *check, const struct open_document *opened)
{
    struct error error = {0};
    struct glyph_reader reader = {
        .document = opened->document, .cache = opened->cache, .error = &error};
    for (const struct character_use *use = NULL;
         (use = character_set_next(&check->characters, use));) {
        enum letter_state state = font_check_letter(&reader, use->character);
        if (state != LETTER_SHOWN)
            print_row(check, use, state);
    }
    glyph_reader_close(&reader);
    fflush(stdout);
    note_guesses(check, &opened->document->font);
    if (error.kind != ERROR_NONE)
        complain(&check->search, &error);
    check->font_count++;
}

static void visit(struct search *search, struct entry entry, enum document_kind kind)
{
    struct error error = {0};
    struct open_document opened;
    if (!entry_open_document(entry, &opened, &error)) {
        complain(search, &error);
        return;
    }
    const struct document *document = opened.document;
    bool is_sound = document->error.kind == ERROR_NONE;
    if (!is_sound)
        complain(search, &document->error);
    bool has_letters = document->font.glyph_count > 0 && document->font.charmap;
    if (kind == DOCUMENT_FONT && (is_sound || has_letters))
        check_font(CONTAINER_OF(search, struct check, search), &opened);
    entry_close_document(&opened);
}

static void report_success(const struct check *check)
{
    size_t count = check->characters.count;
    if (count == 0)
        report_line("there is no text to check");
    else if (!isatty(STDOUT_FILENO) && !isatty(STDERR_FILENO))
        return;
    else if (check->font_count == 1)
        report_line("checked %zu distinct character%s; the font has all", count,
                    count == 1 ? "" : "s");
    else
        report_line("checked %zu distinct character%s; each of the %zu fonts has all", count,
                    count == 1 ? "" : "s", check->font_count);
}

enum status command_missing(struct session *session)
{
    struct check check = {
        .search = {.visit = visit,
                   .complain = complain,
                   .note = note_left_out,
                   .top_name = session->source},
        .session = session,
    };
    check.has_failed = !read_texts(&check.characters, session->options, 1);
    bool had_failed = check.has_failed;
    search_entry(&check.search, tree_root(session->tree));
    if (check.font_count == 0 && check.has_failed == had_failed) {
        report_line("cannot check %s: it is not a font that glyphfs knows, and holds none; "
                    "'glyphfs list' shows the fonts in a game",
                    session->source);
        check.has_failed = true;
    }
    user_files_check_patterns(&session->files);
    bool is_all_shown = !check.has_failed && check.row_count == 0;
    if (is_all_shown)
        report_success(&check);
    character_set_free(&check.characters);
    buffer_free(&check.search.path);
    return is_all_shown ? STATUS_OK : STATUS_FAILED;
}
