/* `glyphfs missing`: checks the texts' characters against each font. */
#include <stdio.h>
#include <unistd.h>

#include "analysis/letter_state.h"
#include "base/escape.h"
#include "base/list.h"
#include "cli/font_visitor.h"

enum {
    MOST_NAMED = 8 /* characters in a note */
};

struct check {
    struct font_visitor visitor;
    struct character_set characters;

    size_t row_count;
};

static bool is_one_font(const struct check *check)
{
    return check->visitor.search.path.size == 0;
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
        escape_for_terminal(&row, visitor_path(&check->visitor));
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
                    visitor_path(&check->visitor), buffer_string(&names),
                    count > MOST_NAMED ? " and more" : "", charmap_name(font->older_charmap),
                    font->codepage);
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
                    visitor_path(&check->visitor), page);
    else if (page_matters && font->encoding_basis == BASIS_FORMAT)
        report_line("%s names no code page; this answer rests on a guess, %s, which is usual for "
                    "its format; --codepage sets another",
                    visitor_path(&check->visitor), page);
    if (font->older_charmap)
        note_leftovers(check, font);
    if (font->was_not_inspected)
        report_line("%s could not be searched for fillers, so they count as letters",
                    visitor_path(&check->visitor));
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
    visitor_report_fault(&check->visitor, &error);
    check->visitor.font_count++;
}

static bool take_font(struct font_visitor *visitor, const struct open_document *font)
{
    const struct document *document = font->document;
    visitor_report_fault(visitor, &document->error);
    if (document->error.kind == ERROR_NONE ||
        (document->font.glyph_count > 0 && document->font.charmap))
        check_font(CONTAINER_OF(visitor, struct check, visitor), font);
    return true;
}

static void report_success(const struct check *check)
{
    size_t count = check->characters.count;
    if (count == 0)
        report_line("there is no text to check");
    else if (!isatty(STDOUT_FILENO) && !isatty(STDERR_FILENO))
        return;
    else if (check->visitor.font_count == 1)
        report_line("checked %zu distinct character%s; the font has all", count,
                    count == 1 ? "" : "s");
    else
        report_line("checked %zu distinct character%s; each of the %zu fonts has all", count,
                    count == 1 ? "" : "s", check->visitor.font_count);
}

static enum status run(struct session *session)
{
    struct check check = {.visitor = {session, take_font}};
    check.visitor.has_failed = !read_texts(&check.characters, session->options, 1);
    bool had_failed = check.visitor.has_failed;
    visit_fonts(&check.visitor, "");
    if (check.visitor.font_count == 0 && check.visitor.has_failed == had_failed) {
        report_line("cannot check %s: it is not a font that glyphfs knows, and holds none; "
                    "'glyphfs list' shows the fonts in a game",
                    session->source);
        check.visitor.has_failed = true;
    }
    user_files_check_patterns(&session->files);
    bool is_all_shown = !check.visitor.has_failed && check.row_count == 0;
    if (is_all_shown)
        report_success(&check);
    character_set_free(&check.characters);

    return is_all_shown ? STATUS_OK : STATUS_FAILED;
}

const struct command command_missing = {
    .name = "missing",
    .verb = "run missing",
    .usage = "missing [--encoding E] FONT TEXT...",
    .operands = "FONT TEXT...",
    .summary = "characters of the texts that FONT, or any font in it, cannot show",
    .fewest_operands = 2,
    .options = OPTIONS_SOURCE | OPTIONS_READING | OPTIONS_TEXTS,
    .run = run,
};
