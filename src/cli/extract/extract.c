/* `glyphfs extract`: walks the tree, and has workers write its files. */
#include <stdlib.h>

#include "cli/extract/output.h"
#include "cli/font_visitor.h"
#include "cli/session.h"

static struct output output;
static bool has_met_font;

/* Whatever fails here fails again, and is reported, when the files are written. */
static void count_files(struct entry folder)
{
    struct error ignored = {0};
    struct listing *listing = listing_open(folder, &ignored);
    struct listed listed;
    for (uint64_t position = 0; listing && !output.progress.is_stopped &&
                                listing_next(listing, &position, &listed, &ignored);) {
        if (entry_is_folder(listed.entry))
            count_files(listed.entry);
        else
            output.progress.expected++;
        entry_release(listed.entry);
    }
    listing_close(listing);
    progress_draw(&output.progress);
}

static void report_faults(struct entry entry, const char *path)
{
    struct error error = {0};
    struct open_document opened;
    if (!entry_open_document(entry, &opened, &error))
        return;
    has_met_font |= opened.document->kind == DOCUMENT_FONT;
    if (opened.document->archive.assumed_encoding && entry.part == PART_SELF)
        progress_note(&output.progress, "", path, describe_name_guess(opened.document).line);
    if (opened.document->error.kind != ERROR_NONE)
        progress_fail(&output.progress, "read all of", path, "", &opened.document->error);
    entry_close_document(&opened);
}

static void extract_folder(struct workers *workers, struct entry entry,
                           struct output_folder *folder, const char *shown_path);

static void extract_subfolder(struct workers *workers, const struct listed *listed,
                              struct output_folder *parent)
{
    struct error error = {0};
    struct stat status;
    if (!entry_stat(listed->entry, &status, &error)) {
        progress_fail(&output.progress, "read", parent->path, listed->name, &error);
        return;
    }
    struct output_folder *folder = output_enter(&output, parent, listed->name, &status);
    if (folder)
        extract_folder(workers, listed->entry, folder, folder->path);
    output_release(folder);
}

static void extract_folder(struct workers *workers, struct entry entry,
                           struct output_folder *folder, const char *shown_path)
{
    struct error error = {0};
    struct listing *listing = listing_open(entry, &error);
    struct listed listed;
    report_faults(entry, shown_path);
    folder->font = extracted_font_open(entry, folder->path);
    for (uint64_t position = 0; listing && !output.progress.is_stopped &&
                                listing_next(listing, &position, &listed, &error);) {
        if (entry_is_folder(listed.entry)) {
            extract_subfolder(workers, &listed, folder);
            entry_release(listed.entry);
        } else {
            const struct unopened *file = entry_unopened(listed.entry);
            if (file && !file->is_font)
                progress_note(&output.progress, folder->path, listed.name,
                              unopened_describe(file).line);
            has_met_font |= listed.entry.part != PART_SELF;
            workers_add(workers, folder, listed.name, listed.entry);
        }
    }
    listing_close(listing);
    if (error.kind != ERROR_NONE)
        progress_fail(&output.progress, "read", shown_path, "", &error);
}

static enum status run(struct session *session)
{
    const char *destination = session->options->operands[1];
    struct error error = {0};
    output.overwrites = session->options->force;
    output.guard = &session->guard;
    output.tint = session->options->ink.colour.a > 0 ? &session->options->ink.colour : NULL;
    output.palette = session->files.formats.font.palette;
    char *path = session_resolve_output(session, destination, session->options->edits, &error);
    output.destination = path;
    struct output_folder *folder = path ? output_open_destination(&output, &error) : NULL;
    progress_init(&output.progress);
    struct workers *workers = folder ? workers_start(&output, &error) : NULL;
    if (!workers) {
        output_release(folder);
        free(path);
        return report_failure("extract to", destination, &error);
    }
    stop_on_signals(&output.progress.is_stopped);
    if (output.progress.has_bar)
        count_files(tree_root(session->tree));
    extract_folder(workers, tree_root(session->tree), folder, session->source);
    workers_finish(workers);
    output_release(folder);
    free(path);
    if (!progress_finish(&output.progress, destination))
        return STATUS_FAILED;
    user_files_check_patterns(&session->files);
    if (!has_met_font)
        report_no_font(session->source);
    return STATUS_OK;
}

const struct command command_extract = {
    .name = "extract",
    .usage = "extract [--force] [OPTION]... SOURCE DEST",
    .operands = "SOURCE DEST",
    .summary = "write the same tree to DEST; overwrite only with --force",
    .fewest_operands = 2,
    .most_operands = 2,
    .options = OPTIONS_SOURCE | OPTIONS_READING | OPTIONS_PICTURES | OPTIONS_INK | OPTIONS_FORCE,
    .run = run,
};
