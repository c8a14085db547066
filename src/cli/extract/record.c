/* Leaves the record in a font's folder, for the files that this run has written there. */
#include <pthread.h>

#include "base/new_file.h"
#include "cli/extract/output.h"
#include "edits/codes.h"
#include "edits/recording.h"
#include "tree/edits/edition.h"
#include "views/parts.h"

struct written_file {
    unsigned part;
    uint32_t index;
};

struct extracted_font {
    pthread_mutex_t lock;
    struct open_document shown; /* with --edits, the edition */
    struct open_document source;
    ARRAY(struct written_file) files;
    char path[]; /* from DEST */
};

struct extracted_font *extracted_font_open(struct entry entry, const char *path)
{
    struct error ignored = {0};
    enum document_kind kind;
    if (!entry_document_kind(entry, &kind, &ignored) || kind != DOCUMENT_FONT)
        return NULL;
    struct extracted_font *font = calloc(1, sizeof *font + strlen(path) + 1);
    if (font && entry_open_document(entry, &font->shown, &ignored)) {
        if (entry_open_original(entry, &font->source, &ignored)) {
            pthread_mutex_init(&font->lock, NULL);
            memcpy(font->path, path, strlen(path) + 1);
            return font;
        }
        entry_close_document(&font->shown);
    }
    free(font);
    return NULL;
}

void extracted_font_note(struct extracted_font *font, struct entry file)
{
    pthread_mutex_lock(&font->lock);
    array_push(&font->files, (struct written_file){file.part, file.index});
    pthread_mutex_unlock(&font->lock);
}

/* SOURCE's glyph of the same name as one that is shown, or NULL. */
static const struct glyph *find_source(const struct extracted_font *font, const struct glyph *shown)
{
    struct fact named = fact_for(FACT_PICTURE, shown, 0);
    struct glyph_id id;
    return glyph_id_of_name(&font->source.document->font, named.name, &id) ? id.old : NULL;
}

static void record_file(const struct extracted_font *font, struct recording *recording,
                        struct written_file file)
{
    const struct font *shown = &font->shown.document->font;
    if (file.part == PART_GLYPH || file.part == PART_METRICS_TEXT) {
        uint32_t code = shown->glyphs[file.index].code;
        const struct glyph *old = find_source(font, &shown->glyphs[file.index]);
        record_add(&recording->record, file.part == PART_GLYPH
                                           ? fact_of_picture(recording, old, code)
                                           : fact_of_metrics(FACT_METRICS, old, code));
    } else if (file.part == PART_SHEET) {
        record_sheet(recording, file.index, edition_source_grid(&font->shown));
    } else if (file.part == PART_METRICS_TABLE) {
        record_rows(recording);
    } else if (file.part == PART_KERNING_TABLE) {
        record_pairs(recording);
    } else if (file.part == PART_FONT_TEXT) {
        record_font_text(recording);
    }
}

/* The workers finish in any order, but the sheets are best decoded one after another. */
static int compare_files(const void *first, const void *second)
{
    const struct written_file *a = first;
    const struct written_file *b = second;
    return a->part != b->part ? compare_u64(a->part, b->part) : compare_u64(a->index, b->index);
}

static bool save_record(struct extracted_font *font, const struct output *output, int folder,
                        struct error *error)
{
    struct glyph_reader source = {font->source.document, font->source.cache, error};
    struct view_request request = {font->shown.document, font->shown.cache, .tint = output->tint,
                                   .error = error};
    struct recording recording;
    struct buffer text = {0};
    array_sort(&font->files, compare_files);
    if (recording_begin(&recording, &source, folder) && tint_choose(&request, &recording.tint)) {
        /* Pixels that cannot be decoded have been reported with their files. */
        source.error = &(struct error){0};
        record_palette(&recording, output->palette);
        for (size_t i = 0; i < font->files.count; i++)
            record_file(font, &recording, font->files.items[i]);
        record_write(&recording.record, &text);
        source.error = error;
    }
    if (text.size > LIMIT_EDITS_FILE_BYTES)
        fail_limit(error, NO_OFFSET, "it would be above the limit of %d MiB",
                   (int)(LIMIT_EDITS_FILE_BYTES / MIB));
    bool ok = error->kind == ERROR_NONE && array_ok(&font->files, error) &&
              buffer_ok(&text, error) && new_file_save(folder, RECORD_NAME, &text, true, error);
    record_free(&recording.record);
    glyph_reader_close(&source);
    buffer_free(&text);
    return ok;
}

void extracted_font_close(struct extracted_font *font, struct output *output, int folder)
{
    struct error error = {0};
    if (font->files.count > 0 && !save_record(font, output, folder, &error))
        progress_fail(&output->progress, "write", font->path, RECORD_NAME, &error);
    else if (font->files.count > 0)
        output->progress.written++;
    entry_close_document(&font->shown);
    entry_close_document(&font->source);
    pthread_mutex_destroy(&font->lock);
    array_free(&font->files);
    free(font);
}
