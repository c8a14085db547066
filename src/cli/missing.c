/* `glyphfs missing`: checks the texts' characters against each font. */
#include <stdio.h>
#include <unistd.h>

#include "analysis/distance_field.h"
#include "analysis/has_letters.h"
#include "analysis/letter_state.h"
#include "base/escape.h"
#include "base/list.h"
#include "cli/font_visitor.h"

enum {
    MOST_NAMED = 8 /* characters in a notice or a sample */
};

struct check {
    struct font_visitor visitor;
    struct translations texts;
    size_t row_count;
    size_t lettered_count;
    bool has_gaps;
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

static void print_verdict(struct check *check, bool has_letters, struct characters lacking)
{
    struct buffer row = {0};
    if (check->row_count++ == 0)
        puts("font\tverdict\tlacking\tsample");
    escape_for_terminal(&row, visitor_path(&check->visitor));
    const char *verdict = lacking.count > 0 ? "incomplete" : "complete";
    buffer_printf(&row, "\t%s\t%zu\t", has_letters ? verdict : "no letters", lacking.count);
    lacking.count = min_u64(lacking.count, MOST_NAMED);
    struct buffer sample = {0};
    append_characters(&sample, &lacking, MOST_NAMED);
    escape_cell_start(&row, buffer_string(&sample));
    puts(buffer_string(&row));
    buffer_free(&sample);
    buffer_free(&row);
}

static void note_guesses(struct check *check, const struct font *font)
{
    /* All pages agree on ASCII. */
    const struct character_use ascii_end = {.character = 0x7F};
    bool page_matters = character_set_next(&check->texts.characters, &ascii_end);
    if (page_matters &&
        (font->encoding_basis == BASIS_SHAPES || font->encoding_basis == BASIS_FORMAT))
        visitor_notice(&check->visitor,
                       "no code page is named, so this answer rests on a guess, %s, %s; --codepage "
                       "sets another",
                       font->codepage ? font->codepage : "Unicode",
                       font->encoding_basis == BASIS_SHAPES ? "from the glyphs' shapes"
                                                            : "which is usual for the format");
    if (font->was_not_inspected)
        visitor_notice(&check->visitor, "too large to be searched for fillers and other letters");
}

/* Tells of the characters that count as shown, but may not be. */
static void note_doubts(struct check *check, const struct letter_check *letters)
{
    const struct font *font = &letters->reader->document->font;
    struct characters leftovers = {0};
    bool has_doubts = false;
    for (const struct character_use *use = NULL;
         (use = character_set_next(&check->texts.characters, use));) {
        const struct glyph *glyph = font_find_character(font, use->character);
        has_doubts |= letter_is_doubtful(letters, use->character);
        if (glyph && font->older_charmap &&
            charmap_character(font->charmap, glyph->code) != use->character)
            array_push(&leftovers, use->character);
    }
    struct buffer names = {0};
    append_characters(&names, &leftovers, MOST_NAMED);
    if (leftovers.count > 0)
        visitor_notice(&check->visitor,
                       "%s only at the codes of %s, which text in %s does not reach",
                       buffer_string(&names), charmap_name(font->older_charmap), font->codepage);
    if (has_doubts && letters->claims.likely_page)
        visitor_notice(
            &check->visitor,
            "many glyphs still follow %s, and their shapes cannot vouch for every letter; "
            "--edits with the original game is exact",
            charmap_name(letters->claims.likely_page));
    else if (has_doubts)
        visitor_notice(&check->visitor,
                       "most glyphs from 80 on do not follow %s, so the rest may be other letters "
                       "too; --codepage takes a table file of the font's own order",
                       font->codepage);
    buffer_free(&names);
    array_free(&leftovers);
}

static void check_font(struct check *check, const struct open_document *opened)
{
    bool is_summary = check->visitor.session->options->summary;
    struct error error = {0};
    struct glyph_reader reader = {opened->document, opened->cache, &error};
    struct letter_check letters;
    struct characters lacking = {0};
    letter_check_open(&letters, &reader);
    for (const struct character_use *use = NULL;
         (use = character_set_next(&check->texts.characters, use));) {
        enum letter_state state = letter_check(&letters, use->character);
        if (state != LETTER_SHOWN)
            array_push(&lacking, use->character);
        if (state != LETTER_SHOWN && !is_summary)
            print_row(check, use, state);
    }
    bool counts = !is_summary || font_has_letters(&reader);
    if (is_summary && array_ok(&lacking, &error) && error.kind == ERROR_NONE)
        print_verdict(check, counts, lacking);
    if (counts) {
        check->lettered_count++;
        check->has_gaps |= lacking.count > 0 || lacking.failed;
        note_guesses(check, &opened->document->font);
        note_doubts(check, &letters);
        if (lacking.count > 0 && font_is_distance_field(&reader))
            visitor_notice(&check->visitor, "a distance field, for which no letter can be drafted");
    }
    glyph_reader_close(&reader);
    array_free(&lacking);
    fflush(stdout);
    visitor_report_fault(&check->visitor, &error);
}

static bool take_font(struct font_visitor *visitor, const struct open_document *font)
{
    const struct document *document = font->document;
    visitor->font_count++;
    visitor_report_fault(visitor, &document->error);
    if (document->error.kind == ERROR_NONE ||
        (document->font.glyph_count > 0 && document->font.charmap))
        check_font(CONTAINER_OF(visitor, struct check, visitor), font);
    return true;
}

static void report_none(struct font_visitor *visitor, const char *path)
{
    if (!visitor->has_failed)
        report_line("cannot check %s: it is not a font that glyphfs knows, and holds none; "
                    "'glyphfs list' shows the fonts in a game",
                    path);
}

static void report_success(const struct check *check)
{
    size_t count = check->texts.characters.count;
    if (count == 0)
        report_line("there is no text to check");
    else if (check->lettered_count == 0)
        report_line("no font has letters, so none was judged");
    else if (!isatty(STDOUT_FILENO) && !isatty(STDERR_FILENO))
        return;
    else if (check->lettered_count == 1)
        report_line("checked %zu distinct character%s; the font has all", count,
                    count == 1 ? "" : "s");
    else
        report_line("checked %zu distinct character%s; each of the %zu fonts has all", count,
                    count == 1 ? "" : "s", check->lettered_count);
}

static enum status run(struct session *session)
{
    struct check check = {.visitor = {session, take_font}};
    bool is_read = read_texts(&check.texts, session, 1);
    /* The verdicts on a folder that was read in part come with its errors, and status 1. */
    bool is_partly_read = check.texts.unread_count > 0 && !check.texts.has_unread_operand &&
                          check.texts.characters.count > 0;
    if (is_read || is_partly_read || !session->options->summary)
        visit_chosen_fonts(&check.visitor, report_none);
    visitor_print_notices(&check.visitor);
    if (is_read && session->options->fonts.count == 0)
        user_files_check_patterns(&session->files);
    bool is_all_shown = is_read && !check.visitor.has_failed && !check.has_gaps;
    if (is_all_shown)
        report_success(&check);
    translations_free(&check.texts);
    return is_all_shown ? STATUS_OK : STATUS_FAILED;
}

const struct command command_missing = {
    .name = "missing",
    .verb = "run missing",
    .usage = "missing [--summary] [--column NAME]... FONT TEXT...",
    .operands = "FONT TEXT...",
    .summary = "characters of the texts that FONT, or any font in it, cannot show",
    .fewest_operands = 2,
    .options = OPTIONS_SOURCE | OPTIONS_READING | OPTIONS_TEXTS | OPTIONS_MISSING,
    .run = run,
};
