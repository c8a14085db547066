/* glyphfs draft [--font PATH]... [--from FONTFILE] [--into CODEPAGE] SOURCE EDITS TEXT... */
#include <errno.h>
#include <stdlib.h>
#include <unistd.h>

#include "base/host_folder.h"
#include "base/interrupt.h"
#include "base/list.h"
#include "cli/bar.h"
#include "cli/draft_report.h"
#include "cli/notes.h"
#include "cli/session.h"
#include "cli/stop.h"
#include "draft/lettered.h"
#include "draft/save.h"
#include "draft/way_back.h"
#include "text/game_text.h"
#include "text/table_file.h"
#include "tree/origin.h"
#include "tree/search.h"

enum {
    BAR_DELAY = 500
};

struct drafting {
    struct search search;
    const struct session *session;
    const char *edits_path; /* as the user gave it */
    int edits;
    struct character_set text;
    const struct charmap *into;
    struct shelf *shelves[HANDS];
    struct bar bar;

    struct entry start; /* of the search */
    size_t font_count;
    size_t draft_count;
    struct buffer proofs; /* their paths, each with a NUL after it */
    bool has_header;
    bool has_failed;
};

/* One font: its path in the mount, for the user, and of its folder in EDITS. */
struct font_names {
    const char *path;
    const char *shown;
    const char *folder;
    struct entry entry;
};

static atomic_bool is_stopped;

static bool was_stopped(void *unused)
{
    (void)unused;
    return is_stopped;
}

static void fail(struct drafting *drafting, const char *action, const char *thing,
                 const struct error *error)
{
    report_failure(action, thing, error);
    drafting->has_failed = true;
}

static void show_progress(void *drafting, size_t done, size_t total)
{
    bar_draw(&((struct drafting *)drafting)->bar, done, total, "drafts");
}

static void report_bad_edits(struct drafting *drafting, struct font_names names,
                             struct batch *batch)
{
    const char *lines = buffer_string(&batch->edits.log.errors);
    for (const char *end; (end = strchr(lines, '\n')); lines = end + 1)
        report_line("%.*s", (int)(end - lines), lines);
    report_line("cannot draft for %s until its edits are mended", names.shown);
    drafting->has_failed = true;
}

static void save(struct drafting *drafting, struct font_names names, struct batch *batch)
{
    struct buffer name = {0};
    struct buffer path = {0};
    int folder = host_folder_make_below(drafting->edits, names.path, &batch->error);
    bool ok = folder >= 0 && batch_save(batch, folder, &name);
    buffer_printf(&path, "%s%s%s", names.folder, name.size ? "/" : "", buffer_string(&name));
    if (!ok) {
        fail(drafting, "write", buffer_string(&path), &batch->error);
    } else if (batch->count > 0) {
        draft_report_rows(names.shown, batch, &drafting->has_header);
        draft_report_caveats(names.shown, batch);
        buffer_append(&drafting->proofs, buffer_string(&path), path.size + 1);
        drafting->draft_count += batch->count;
    }
    if (folder >= 0)
        close(folder);
    buffer_free(&name);
    buffer_free(&path);
}

static bool make_drafts(struct drafting *drafting, struct entry font, struct batch *batch)
{
    if (!batch_choose(batch, &drafting->text))
        return false;
    /* Drafts at the old page's codes would be in the way of the run with --into. */
    const struct font_job *job = batch->job;
    if (job->document->font.is_single_byte && !batch->into &&
        batch->setbacks[SETBACK_NO_CODE].size > 0)
        batch->count = 0;
    if (batch_changes_page(batch) && batch_has_file(batch, "font.txt"))
        return fail_system(&batch->error, EEXIST,
                           "its font.txt in EDITS cannot record the new page, as it is never "
                           "overwritten; remove it, with any drafts for another page");
    if (batch->count > 0 && !job->file.format->rebuild_font)
        return fail_system(&batch->error, ENOTSUP, "%s is not written", job->document->format);
    if (batch->count > 0 && !way_back_check(font, &batch->error))
        return false;
    bool ok = batch_draw(batch, drafting->shelves, (struct bar_hook){show_progress, drafting}) &&
              batch_try(batch);
    bar_clear(&drafting->bar);
    return ok;
}

static void draft_job(struct drafting *drafting, struct font_names names,
                      const struct font_job *job)
{
    struct batch batch;
    if (batch_open(&batch, job, drafting->into) && make_drafts(drafting, names.entry, &batch)) {
        if (batch.count > 0 || (batch_changes_page(&batch) && !batch_has_setbacks(&batch)))
            save(drafting, names, &batch);
        draft_report_setbacks(names.shown, &batch, &drafting->text);
        drafting->has_failed |= batch_has_setbacks(&batch);
    } else if (batch.edits.log.error_count > 0) {
        report_bad_edits(drafting, names, &batch);
    } else {
        fail(drafting, "draft for", names.shown, &batch.error);
    }
    batch_close(&batch);
}

static void draft_font(struct drafting *drafting, struct font_names names,
                       const struct open_document *font)
{
    struct error error = {0};
    struct buffer source_path = {0};
    struct font_job job = origin_font_job(font, &source_path);
    job.folder_path = names.folder;
    job.folder = host_folder_open_below(drafting->edits, names.path, &error);
    if (error.code == ENOENT)
        error = (struct error){0};
    /* SOURCE may lie inside EDITS, just where a font's folder would be. */
    if (error.kind == ERROR_NONE)
        free(session_resolve_output(drafting->session, names.folder, &error));
    if (error.kind != ERROR_NONE)
        fail(drafting, "write to", names.folder, &error);
    else if (font->document->error.kind != ERROR_NONE)
        fail(drafting, "draft for", names.shown, &font->document->error);
    else
        draft_job(drafting, names, &job);
    if (job.folder >= 0)
        close(job.folder);
    buffer_free(&source_path);
}

/* Without a name from the user, fonts of digits and icons are left alone, and that is said. */
static bool is_wanted(struct drafting *drafting, struct font_names names,
                      const struct open_document *font)
{
    if (names.entry.node == drafting->start.node)
        return true;
    struct error error = {0};
    struct glyph_reader reader = {font->document, font->cache, &error};
    bool is_lettered = font_is_lettered(&reader);
    glyph_reader_close(&reader);
    if (error.kind != ERROR_NONE)
        fail(drafting, "read", names.shown, &error);
    else if (!is_lettered)
        report_line("%s: left alone, as it seems to hold digits or icons; --font takes it",
                    names.shown);
    return is_lettered;
}

static void visit(struct search *search, struct entry entry, enum document_kind kind)
{
    struct drafting *drafting = CONTAINER_OF(search, struct drafting, search);
    struct buffer folder = {0};
    struct font_names names = {.path = buffer_string(&search->path), .entry = entry};
    buffer_printf(&folder, "%s%s%s", drafting->edits_path, *names.path ? "/" : "", names.path);
    names.folder = buffer_string(&folder);
    names.shown = *names.path ? names.path : drafting->session->source;

    struct error error = {0};
    struct open_document opened;
    if (!buffer_ok(&search->path, &error) || !buffer_ok(&folder, &error) ||
        !entry_open_document(entry, &opened, &error)) {
        fail(drafting, "read", names.shown, &error);
    } else {
        const struct document *document = opened.document;
        if (kind == DOCUMENT_FONT && is_wanted(drafting, names, &opened)) {
            drafting->font_count++;
            draft_font(drafting, names, &opened);
        } else if (document->error.kind != ERROR_NONE) {
            report_failure("read all of", names.shown, &document->error);
            drafting->has_failed |= document->error.kind != ERROR_UNSUPPORTED;
        }
        entry_close_document(&opened);
    }
    buffer_free(&folder);
    search->is_stopped = is_stopped;
}

static void complain(struct search *search, const struct error *error)
{
    struct drafting *drafting = CONTAINER_OF(search, struct drafting, search);
    fail(drafting, "read",
         search->path.size ? buffer_string(&search->path) : drafting->session->source, error);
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
    const char *proofs = buffer_string(&drafting->proofs);
    for (const char *at = proofs; at < proofs + drafting->proofs.size; at += strlen(at) + 1)
        report_line("proof picture: %s", at);
    if (drafting->draft_count == 0 && !drafting->has_failed)
        report_line("nothing to draft: no character of the text is missing");
}

static bool read_inputs(struct drafting *drafting)
{
    const struct options *options = drafting->session->options;
    for (size_t i = 2; i < options->operand_count; i++) {
        struct error error = {0};
        if (!game_text_gather(&drafting->text, options->operands[i], options->encoding, &error))
            fail(drafting, "read", options->operands[i], &error);
    }
    struct error error = {0};
    if (options->into && !(drafting->into = charmap_open(options->into, NULL, &error)))
        fail(drafting, "use --into", options->into, &error);
    for (int i = 0; i < HANDS && error.kind == ERROR_NONE; i++) {
        drafting->shelves[i] =
            shelf_open(options->from, shelf_language_of(&drafting->text), &error);
        if (!drafting->shelves[i])
            fail(drafting, "draw from", options->from ? options->from : "system fonts", &error);
    }
    return !drafting->has_failed;
}

static bool open_edits(struct drafting *drafting)
{
    struct error error = {0};
    char *resolved = session_resolve_output(drafting->session, drafting->edits_path, &error);
    if (!resolved || (drafting->edits = host_folder_make(resolved, &error)) < 0)
        fail(drafting, "write to", drafting->edits_path, &error);
    free(resolved);
    return drafting->edits >= 0;
}

enum status command_draft(struct session *session)
{
    struct drafting drafting = {
        .search = {.visit = visit, .complain = complain, .note = note_left_out},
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
    character_set_free(&drafting.text);
    buffer_free(&drafting.proofs);
    buffer_free(&drafting.search.path);
    return drafting.has_failed || is_stopped ? STATUS_FAILED : STATUS_OK;
}
