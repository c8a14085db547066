/* glyphfs draft [--font PATH]... [--from FONTFILE] [--into CODEPAGE] SOURCE EDITS TEXT... */
#include <stdlib.h>
#include <unistd.h>

#include "base/host_folder.h"
#include "base/interrupt.h"
#include "base/list.h"
#include "cli/draft/draft_font.h"
#include "cli/notes.h"
#include "cli/stop.h"
#include "draft/lettered.h"
#include "text/table_file.h"

enum {
    BAR_DELAY = 500
};

static atomic_bool is_stopped;

static bool was_stopped(void *unused)
{
    (void)unused;
    return is_stopped;
}

/* Without a name from the user, fonts of digits and icons are left alone, and that is said. */
static bool is_wanted(struct drafting *drafting, struct font_place place,
                      const struct open_document *font)
{
    if (place.entry.node == drafting->start.node)
        return true;
    struct error error = {0};
    struct glyph_reader reader = {font->document, font->cache, &error};
    bool is_lettered = font_is_lettered(&reader);
    glyph_reader_close(&reader);
    if (error.kind != ERROR_NONE)
        drafting_fail(drafting, "read", place.shown, &error);
    else if (!is_lettered)
        report_line("%s: left alone, as it seems to hold digits or icons; --font takes it",
                    place.shown);
    return is_lettered;
}

static void visit(struct search *search, struct entry entry, enum document_kind kind)
{
    struct drafting *drafting = CONTAINER_OF(search, struct drafting, search);

    struct font_place place = {.path = buffer_string(&search->path), .entry = entry};
    place.shown = *place.path ? place.path : drafting->session->source;

    struct error error = {0};
    struct open_document opened;
    if (!buffer_ok(&search->path, &error) || !entry_open_document(entry, &opened, &error)) {
        drafting_fail(drafting, "read", place.shown, &error);
    } else {
        const struct document *document = opened.document;
        if (kind == DOCUMENT_FONT && is_wanted(drafting, place, &opened)) {
            drafting->font_count++;
            draft_font(drafting, place, &opened);
        } else if (document->error.kind != ERROR_NONE) {
            report_failure("read all of", place.shown, &document->error);
            drafting->has_failed |= document->error.kind != ERROR_UNSUPPORTED;
        }
        entry_close_document(&opened);
    }

    search->is_stopped = is_stopped;
}

static void complain(struct search *search, const struct error *error)
{
    struct drafting *drafting = CONTAINER_OF(search, struct drafting, search);
    drafting_fail(drafting, "read",
                  search->path.size ? buffer_string(&search->path) : drafting->session->source,
                  error);
}

static void draft_below(struct drafting *drafting, struct entry start, const char *name)
{
    size_t known = drafting->font_count;
    drafting->start = start;
    search_entry(&drafting->search, start);
    if (drafting->font_count == known) {
        report_line("cannot draft for %s: it holds no font with letters; 'glyphfs list' shows the "
                    "fonts, and --font takes any of them",
                    name);
        drafting->has_failed = true;
    }
}

/* Without the `./` and the stray slashes that a shell's completion leaves. */
static void set_plain_path(struct buffer *out, const char *path)
{
    out->size = 0;
    while (*(path += strspn(path, "/"))) {
        int size = (int)strcspn(path, "/");
        if (size != 1 || *path != '.')
            buffer_printf(out, "%s%.*s", out->size ? "/" : "", size, path);
        path += size;
    }
}

static void draft_all(struct drafting *drafting)
{
    const struct session *session = drafting->session;
    const struct word_list *fonts = &session->options->fonts;
    struct entry root = tree_root(session->tree);
    if (fonts->count == 0)
        draft_below(drafting, root, session->source);
    for (size_t i = 0; i < fonts->count && !is_stopped; i++) {
        struct error error = {0};
        struct entry found;
        set_plain_path(&drafting->search.path, fonts->words[i]);
        if (entry_lookup_path(root, buffer_string(&drafting->search.path), &found, &error)) {
            draft_below(drafting, found, fonts->words[i]);
            entry_release(found);
        } else {
            report_line("cannot find %s in %s: %s; give --font a path as 'glyphfs list' prints it",
                        fonts->words[i], session->source, error_describe(&error).line);
            drafting->has_failed = true;
        }
    }
    if (fonts->count == 0)
        user_files_check_patterns(&session->files);
    messages_summarise(&drafting->warnings);
    report_messages("warning: ", &drafting->warnings);
    const char *proofs = buffer_string(&drafting->proofs);
    for (const char *at = proofs; at < proofs + drafting->proofs.size; at += strlen(at) + 1)
        report_line("proof picture: %s", at);
    if (drafting->draft_count == 0 && !drafting->has_failed)
        report_line("nothing to draft: no character of the text is missing");
}

static bool read_inputs(struct drafting *drafting)
{
    const struct options *options = drafting->session->options;
    drafting->has_failed |= !read_texts(&drafting->text, options, 2);
    struct error error = {0};
    if (options->into && !(drafting->into = charmap_open(options->into, NULL, &error)))
        drafting_fail(drafting, "use --into", options->into, &error);
    for (int i = 0; i < HANDS && error.kind == ERROR_NONE; i++) {
        drafting->shelves[i] =
            shelf_open(options->from, shelf_language_of(&drafting->text), &error);
        if (!drafting->shelves[i])
            drafting_fail(drafting, "draw from", options->from ? options->from : "system fonts",
                          &error);
    }
    return !drafting->has_failed;
}

static bool open_edits(struct drafting *drafting)
{
    struct error error = {0};
    char *resolved = session_resolve_output(drafting->session, drafting->edits_path, NULL, &error);
    drafting->real_edits_path = resolved;
    if (!resolved || (drafting->edits = host_folder_make(resolved, &error)) < 0)
        drafting_fail(drafting, "write to", drafting->edits_path, &error);

    return drafting->edits >= 0;
}

enum status command_draft(struct session *session)
{
    struct drafting drafting = {
        .search = {.visit = visit,
                   .complain = complain,
                   .note = note_left_out,
                   .top_name = session->source},
        .session = session,
        .edits_path = session->options->operands[1],
        .edits = -1,
        .bar = bar_start(BAR_DELAY),
    };
    if (read_inputs(&drafting) && open_edits(&drafting)) {
        stop_on_signals(&is_stopped);
        interrupt_watch((struct interrupt){.is_pending = was_stopped});
        draft_all(&drafting);
        interrupt_watch((struct interrupt){0});
        close(drafting.edits);
    }
    for (int i = 0; i < HANDS; i++)
        shelf_close(drafting.shelves[i]);
    free(drafting.real_edits_path);
    messages_free(&drafting.warnings);
    character_set_free(&drafting.text);
    buffer_free(&drafting.proofs);
    buffer_free(&drafting.search.path);
    return drafting.has_failed || is_stopped ? STATUS_FAILED : STATUS_OK;
}
