/* `glyphfs draft`: visits the fonts, and reports; draft/ does the drawing. */
#include <fcntl.h>
#include <stdlib.h>
#include <unistd.h>

#include "analysis/has_letters.h"
#include "base/escape.h"
#include "base/host_folder.h"
#include "base/interrupt.h"
#include "base/list.h"
#include "base/new_file.h"
#include "base/paths.h"
#include "cli/draft/drafting.h"
#include "cli/font_visitor.h"
#include "cli/session.h"
#include "edits/files.h"
#include "edits/unfinished.h"
#include "text/table_file.h"
#include "views/parts.h"

enum {
    BAR_DELAY = 500
};

static atomic_bool is_stopped;

static bool was_stopped(void *unused)
{
    (void)unused;
    return is_stopped;
}

static void show_progress(void *bar, size_t done, size_t total)
{
    bar_draw(bar, done, total, "drafts");
}

/* Without a name from the user, fonts of digits and icons are left alone, and that is said. */
static bool take_font(struct font_visitor *visitor, const struct open_document *font)
{
    struct error error = {0};
    struct glyph_reader reader = {font->document, font->cache, &error};
    bool is_wanted = visitor->is_at_start || font_has_letters(&reader);
    glyph_reader_close(&reader);
    if (error.kind != ERROR_NONE)
        visitor_fail(visitor, "read", visitor_path(visitor), &error);
    else if (!is_wanted)
        visitor_notice(
            visitor, "left alone, as the glyphs seem to be digits or icons; --font takes any font");
    visitor->font_count += is_wanted;
    if (is_wanted)
        draft_font(CONTAINER_OF(visitor, struct drafting, visitor), font);
    return is_wanted;
}

static void report_none(struct font_visitor *visitor, const char *path)
{
    (void)visitor;
    report_line("cannot draft for %s: it holds no font with letters; 'glyphfs list' shows the "
                "fonts, and --font takes any of them",
                path);
}

/* `draft --into auto`: looks at all fonts first, settles on a page or a table, and says which. */

static void report_table(const char *path, bool is_new, bool has_grown,
                         const struct characters *displaced)
{
    struct buffer lost = {0};
    append_characters(&lost, displaced, MOST_LISTED);
    report_line("--into auto: %s %s; save the game's text by that table, with 'glyphfs recode "
                "UTF-8 %s FILE'%s%s",
                is_new ? "no code page holds the text at codes that all fonts can use, so it wrote"
                : has_grown ? "it added to"
                            : "it keeps to",
                path, path, lost.size > 0 ? ", in which these have lost their codes: " : "",
                buffer_string(&lost));
    buffer_free(&lost);
}

/* Each line of an earlier table stays, so that text which was saved by it still reads right. */
static void settle_table(struct drafting *drafting, struct buffer *table, const char *path,
                         struct error *error)
{
    struct characters displaced = {0};
    struct entry namesake;
    size_t old_size = table->size;
    if (entry_lookup(tree_root(drafting->visitor.session->tree), CODES_TABLE_NAME, &namesake,
                     &(struct error){0})) {
        entry_release(namesake);
        fail_input(error, "it would replace SOURCE's own file of that name; give --into a table");
    } else if (code_survey_extend(drafting->survey, &drafting->texts.characters, table, &displaced,
                                  error) &&
               (table->size == old_size ||
                new_file_save(drafting->edits, CODES_TABLE_NAME, table, true, error))) {
        report_table(path, old_size == 0, table->size > old_size, &displaced);
        drafting->request.into = table_file_parse(path, table, error);
    }
    array_free(&displaced);
}

/* Sets the request's `into` from the survey. */
static bool choose_codes(struct drafting *drafting)
{
    const struct code_survey *survey = drafting->survey;
    struct error error = {0};
    struct buffer table = {0};
    struct buffer path = {0};
    buffer_printf(&path, "%s/" CODES_TABLE_NAME, drafting->edits_path);
    bool has_table = faccessat(drafting->edits, CODES_TABLE_NAME, F_OK, AT_SYMLINK_NOFOLLOW) == 0;
    if (survey->font_count > 0 && !has_table)
        drafting->request.into = code_survey_page(survey);

    if (drafting->request.into)
        report_line("--into auto: it takes %s, which holds the text; save the game's text in that, "
                    "with 'glyphfs recode UTF-8 %s FILE'",
                    charmap_name(drafting->request.into), charmap_name(drafting->request.into));
    else if (survey->font_count > 0 &&
             (!has_table || edits_top_load(drafting->edits, CODES_TABLE_NAME, &table, &error)))
        settle_table(drafting, &table, buffer_string(&path), &error);
    if (error.kind != ERROR_NONE)
        visitor_fail(&drafting->visitor, "make", buffer_string(&path), &error);
    buffer_free(&table);
    buffer_free(&path);
    return error.kind == ERROR_NONE;
}

/* The second visit will meet the same faults, so the first is silent. */
static bool survey_fonts(struct drafting *drafting)
{
    struct font_visitor unused = drafting->visitor;
    struct code_survey survey = {0};
    drafting->survey = &survey;
    struct buffer unsaid = {0};
    report_divert(&unsaid);
    visit_chosen_fonts(&drafting->visitor, report_none);
    report_divert(NULL);
    buffer_free(&unsaid);
    messages_free(&drafting->visitor.notices);
    drafting->visitor = unused;
    bool ok = !is_stopped && choose_codes(drafting);
    drafting->survey = NULL;
    return ok;
}

static void report_end(struct drafting *drafting)
{
    visitor_print_notices(&drafting->visitor);
    messages_summarise(&drafting->warnings);
    report_messages("warning: ", &drafting->warnings);
    struct language language =
        translations_language(&drafting->texts, drafting->visitor.session->options->language);
    if (drafting->has_ideographs)
        report_line("ideographs are drawn for %s, as %s", language.tag, language.basis);
    struct buffer line = {0};
    const struct options *options = drafting->visitor.session->options;
    bool has_held_back = drafting->kept_count > 0 && (options->redrawn || options->force);
    if (drafting->draft_count == 0 && !has_held_back && !drafting->visitor.has_failed &&
        !is_stopped)
        buffer_append_string(&line, "nothing to draft: no character of the text is missing");
    if (drafting->kept_count > 0)
        buffer_printf(&line, "%skept %zu earlier draft%s%s", line.size ? "; " : "",
                      drafting->kept_count, drafting->kept_count == 1 ? "" : "s",
                      options->force ? ", retouched or not in the record"
                                     : " (--force replaces those that nobody has retouched)");
    if (drafting->proof_count > 0)
        buffer_printf(&line, "%sproof picture: %s", line.size ? "; " : "",
                      buffer_string(&drafting->first_proof));
    if (drafting->proof_count > 1)
        buffer_printf(&line, ", and likewise for each of the %zu fonts", drafting->proof_count);
    if (line.size > 0)
        report_line("%s", buffer_string(&line));
    buffer_free(&line);
}

static bool wants_auto(const struct options *options)
{
    return options->into && strcmp(options->into, "auto") == 0 && !charmap_names_file("auto", NULL);
}

static void draft_all(struct drafting *drafting)
{
    const struct session *session = drafting->visitor.session;
    const struct word_list *fonts = &session->options->fonts;
    for (size_t i = 0; i < fonts->count; i++) {
        buffer_append_string(&drafting->scope, " --font ");
        escape_for_terminal(&drafting->scope, fonts->items[i]);
    }
    if (wants_auto(session->options) && !survey_fonts(drafting))
        return;
    visit_chosen_fonts(&drafting->visitor, report_none);
    if (fonts->count == 0)
        user_files_check_patterns(&session->files);
    report_end(drafting);
    struct error error = {0};
    if (!drafting->visitor.has_failed && !is_stopped &&
        !unfinished_remove(drafting->edits, buffer_string(&drafting->scope), &error))
        visitor_fail(&drafting->visitor, "write to", drafting->edits_path, &error);
}

/* `draft --from`: a bitmap font at any depth, or else an outline font. */

/* Leaves the lender empty, with no error, if the path is no bitmap font. */
static bool open_lender(struct drafting *drafting, const char *path, struct error *error)
{
    const struct session *session = drafting->visitor.session;
    struct tree_options options = {.cache_size = session->options->cache_size,
                                   .show = SHOW_ALL,
                                   .formats = session->files.formats,
                                   .reads_mounted_files = true};
    enum document_kind kind = DOCUMENT_NONE;
    struct error ignored = {0};
    drafting->from_tree = tree_open(path, &options, &ignored);
    if (!drafting->from_tree ||
        !entry_document_kind(tree_root(drafting->from_tree), &kind, &ignored) ||
        kind == DOCUMENT_NONE)
        return true;
    if (kind != DOCUMENT_FONT)
        return fail_input(error,
                          "it is no font; 'glyphfs list' shows the paths of those inside it");
    if (!entry_open_document(tree_root(drafting->from_tree), &drafting->from_font, error))
        return false;
    const struct document *document = drafting->from_font.document;
    drafting->request.lender =
        (struct lender){document, drafting->from_font.cache, path_last_name(path)};
    if (document->font.encoding_basis == BASIS_FORMAT ||
        document->font.encoding_basis == BASIS_SHAPES)
        report_line("%s: its letters are taken to be those of %s; --codepage PATTERN=NAME sets "
                    "another page",
                    path, document->font.codepage ? document->font.codepage : "Unicode");
    return document->error.kind == ERROR_NONE || fail_with(error, &document->error);
}

/* Sets the request's lender and faces. Close them whatever the outcome. */
static bool open_sources(struct drafting *drafting)
{
    const struct options *options = drafting->visitor.session->options;
    struct error error = {0};
    bool ok = !options->from || open_lender(drafting, options->from, &error);
    const char *outline_font = drafting->request.lender.document ? NULL : options->from;
    const char *language = translations_language(&drafting->texts, options->language).tag;
    for (int i = 0; ok && i < DRAFT_THREADS; i++)
        ok = (drafting->request.faces[i] = face_cache_open(outline_font, language, &error)) != NULL;
    if (!ok)
        visitor_fail(&drafting->visitor, "draw from",
                     options->from ? options->from : "system fonts", &error);
    return ok;
}

static void close_sources(struct drafting *drafting)
{
    for (int i = 0; i < DRAFT_THREADS; i++)
        face_cache_close(drafting->request.faces[i]);
    if (drafting->request.lender.document)
        entry_close_document(&drafting->from_font);
    tree_close(drafting->from_tree);
}

static bool read_inputs(struct drafting *drafting)
{
    const struct options *options = drafting->visitor.session->options;
    drafting->visitor.has_failed |= !read_texts(&drafting->texts, drafting->visitor.session, 2);
    struct error error = {0};
    if (options->into && !wants_auto(options) &&
        !(drafting->request.into = charmap_open(options->into, NULL, &error)))
        visitor_fail(&drafting->visitor, "use --into", options->into, &error);
    open_sources(drafting);
    return !drafting->visitor.has_failed;
}

static bool open_edits(struct drafting *drafting)
{
    struct error error = {0};
    char *resolved =
        session_resolve_output(drafting->visitor.session, drafting->edits_path, NULL, &error);
    drafting->real_edits_path = resolved;
    if (!resolved || (drafting->edits = host_folder_make(resolved, &error)) < 0)
        visitor_fail(&drafting->visitor, "write to", drafting->edits_path, &error);

    return drafting->edits >= 0;
}

static enum status run(struct session *session)
{
    struct drafting drafting = {
        .visitor = {session, take_font, .tolerates_unsupported = true},
        .edits_path = session->options->operands[1],
        .edits = -1,
        .bar = bar_start(BAR_DELAY),
    };
    drafting.request = (struct draft_request){.text = &drafting.texts.characters,
                                              .redrawn = session->options->redrawn,
                                              .wants_sheets = session->options->sheets,
                                              .show_progress = show_progress,
                                              .progress_context = &drafting.bar};
    if (read_inputs(&drafting) && open_edits(&drafting)) {
        drafting.request.sample_lines = buffer_string(&drafting.texts.sample_lines);
        stop_on_signals(&is_stopped);
        interrupt_watch((struct interrupt){.is_pending = was_stopped});
        draft_all(&drafting);
        interrupt_watch((struct interrupt){0});
        close(drafting.edits);
    }
    close_sources(&drafting);
    free(drafting.real_edits_path);
    messages_free(&drafting.warnings);
    translations_free(&drafting.texts);
    buffer_free(&drafting.first_proof);
    buffer_free(&drafting.scope);

    return drafting.visitor.has_failed || is_stopped ? STATUS_FAILED : STATUS_OK;
}

const struct command command_draft = {
    .name = "draft",
    .usage = "draft [--into CODEPAGE|auto] [--sheets] [OPTION]... SOURCE EDITS TEXT...",
    .operands = "SOURCE EDITS TEXT...",
    .summary = "draw the missing characters in each font's style, as files in EDITS",
    .fewest_operands = 3,
    .options = OPTIONS_SOURCE | OPTIONS_TEXTS | OPTIONS_DRAFT | OPTIONS_FORCE,
    .run = run,
};
