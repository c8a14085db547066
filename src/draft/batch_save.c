/* Writes a batch into its font's folder in EDITS. No file is ever replaced. */
#include "draft/batch.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <unistd.h>

#include "base/host_folder.h"
#include "base/new_file.h"
#include "draft/side_by_side.h"
#include "image/png_write.h"
#include "text/table_file.h"

#define TABLE_NAME "encoding.tbl"

enum {
    DISK_BLOCK = 4096 /* a smaller file gains nothing from compression */
};

struct saving {
    struct batch *batch;
    struct error *error;
    int top;
    struct png_compressor *compressor;
    struct buffer bytes;
    struct buffer *last_name;
    struct buffer saved; /* the path of each new file, with a NUL after it */
};

struct subfolder {
    int descriptor;
    const char *prefix;
};

static struct subfolder enter(struct saving *saving, const char *prefix)
{
    saving->last_name->size = 0;
    buffer_append(saving->last_name, prefix, strlen(prefix) - 1);
    return (struct subfolder){
        host_folder_make_below(saving->top, buffer_string(saving->last_name), saving->error),
        prefix};
}

static void leave(struct subfolder folder)
{
    if (folder.descriptor >= 0)
        close(folder.descriptor);
}

/* Saves `bytes`, and empties them. */
static bool save(struct saving *saving, struct subfolder folder, const char *name,
                 struct error *error)
{
    saving->last_name->size = 0;
    buffer_printf(saving->last_name, "%s%s", folder.prefix, name);
    bool ok = buffer_ok(&saving->bytes, error) &&
              new_file_save(folder.descriptor, name, &saving->bytes, false, error);
    if (ok)
        buffer_append(&saving->saved, buffer_string(saving->last_name),
                      saving->last_name->size + 1);
    saving->bytes.size = 0;
    return ok;
}

/* A file that is there already is the user's, and stays. */
static bool save_unless_there(struct saving *saving, struct subfolder folder, const char *name)
{
    struct error error = {0};
    return save(saving, folder, name, &error) || error.code == EEXIST ||
           fail_with(saving->error, &error);
}

bool batch_changes_page(const struct batch *batch)
{
    const struct font *font = &batch->current.document->font;
    return batch->into && !batch->names_each_code &&
           (!font->charmap || charmap_hash(font->charmap) != charmap_hash(batch->into));
}

/* Also a page that was only guessed is recorded, since the drafts now rest on it. */
static bool save_page(struct saving *saving)
{
    const struct batch *batch = saving->batch;
    const struct font *font = &batch->current.document->font;
    struct subfolder top = {saving->top, ""};
    if (!batch->into || batch->names_each_code || batch_has_file(batch, "font.txt"))
        return true;
    bool is_table = charmap_is_table(batch->into);
    if (is_table) {
        table_file_write(batch->into, &saving->bytes);
        if (!save(saving, top, TABLE_NAME, saving->error))
            return false;
    }
    field_text(&saving->bytes, "encoding", is_table ? TABLE_NAME : charmap_name(batch->into));
    if (batch_changes_page(batch)) {
        bool has_name = font->charmap && !charmap_is_table(font->charmap);
        field_text(&saving->bytes, "moved_from",
                   has_name ? charmap_name(font->charmap) : "a table");
    }
    return save(saving, top, "font.txt", saving->error);
}

static void write_metrics(struct saving *saving, const struct draft *draft)
{
    const struct batch *batch = saving->batch;
    const struct font *font = &batch->current.document->font;
    if (batch->names_each_code && font_character_at(font, draft->glyph.code) != draft->character)
        buffer_printf(&saving->bytes, "unicode: U+%04X\n", draft->character);
    field_number(&saving->bytes, "left", draft->glyph.left);
    field_number(&saving->bytes, "top", draft->glyph.top - batch_model_shift(batch));
    field_number(&saving->bytes, "advance", draft->glyph.advance);
}

/* The picture comes last, as a glyph that has one counts as done. */
static bool save_draft(struct saving *saving, const struct draft *draft, struct subfolder glyphs,
                       struct subfolder metrics)
{
    char name[16];
    snprintf(name, sizeof name, "%04X.txt", draft->glyph.code);
    write_metrics(saving, draft);
    if (!save_unless_there(saving, metrics, name))
        return false;
    snprintf(name, sizeof name, "%04X.png", draft->glyph.code);
    const struct image *picture = &draft->glyph.picture;
    bool is_large = png_stored_size(&picture->shape) > DISK_BLOCK;
    return png_append(&saving->bytes, picture, is_large ? saving->compressor : NULL,
                      saving->error) &&
           save(saving, glyphs, name, saving->error);
}

static bool save_kerning(struct saving *saving)
{

    if (!saving->batch->has_new_pairs)
        return true;
    buffer_append_string(&saving->bytes, "first\tsecond\tadjust\n");
    const struct kerning_pair *pair = saving->batch->pairs.items;
    for (size_t i = 0; i < saving->batch->pairs.count; i++)
        buffer_printf(&saving->bytes, "%04X\t%04X\t%d\n", pair[i].first, pair[i].second,
                      pair[i].adjust);
    return save(saving, (struct subfolder){saving->top, ""}, "kerning.tsv", saving->error);
}

struct glyph_saving {
    struct saving *saving;
    struct subfolder glyphs;
    struct subfolder metrics;
};

static void *save_glyphs(void *context)
{
    const struct glyph_saving *job = context;
    const struct batch *batch = job->saving->batch;
    for (const struct draft *draft = batch->drafts; draft < batch->drafts + batch->count; draft++)
        if (!save_draft(job->saving, draft, job->glyphs, job->metrics))
            break;
    return NULL;
}

struct proofing {
    const struct batch *batch;
    struct buffer png;
    struct error error;
};

static void *make_proof(void *context)
{
    struct proofing *job = context;
    proof_write(job->batch, &job->png, &job->error);
    return NULL;
}

/* Each run has a picture of its own: drafts.png, drafts-2.png and so on. */
static bool save_proof(struct saving *saving, struct subfolder preview,
                       const struct proofing *proof)
{
    char name[32] = "drafts.png";
    struct stat status;
    for (unsigned run = 2; fstatat(preview.descriptor, name, &status, AT_SYMLINK_NOFOLLOW) == 0;
         run++)
        snprintf(name, sizeof name, "drafts-%u.png", run);
    buffer_append(&saving->bytes, proof->png.bytes, proof->png.size);
    return proof->error.kind == ERROR_NONE ? save(saving, preview, name, saving->error)
                                           : fail_with(saving->error, &proof->error);
}

static bool save_drafts(struct saving *saving)
{
    struct subfolder none = {.descriptor = -1};
    struct glyph_saving job = {.saving = saving, .glyphs = enter(saving, "glyphs/")};
    job.metrics = job.glyphs.descriptor >= 0 ? enter(saving, "metrics/") : none;
    struct subfolder preview = job.metrics.descriptor >= 0 ? enter(saving, "preview/") : none;
    struct proofing proof = {.batch = saving->batch};
    if (preview.descriptor >= 0 && save_page(saving))
        run_side_by_side((struct side_job){save_glyphs, &job},
                         (struct side_job){make_proof, &proof});
    bool ok = saving->error->kind == ERROR_NONE && save_kerning(saving) &&
              save_proof(saving, preview, &proof);
    buffer_free(&proof.png);
    leave(job.glyphs);
    leave(job.metrics);
    leave(preview);
    return ok;
}

bool batch_save(struct batch *batch, int folder, struct buffer *last_name)
{
    struct saving saving = {
        .batch = batch,
        .error = &batch->error,
        .top = folder,
        .compressor = png_compressor_create(),
        .last_name = last_name,
    };
    bool ok = saving.compressor ? (batch->count > 0 ? save_drafts(&saving) : save_page(&saving))
                                : fail_memory(&batch->error);
    const char *saved = buffer_string(&saving.saved);
    for (const char *at = saved; !ok && at < saved + saving.saved.size; at += strlen(at) + 1)
        unlinkat(folder, at, 0);
    buffer_free(&saving.saved);
    png_compressor_destroy(saving.compressor);
    buffer_free(&saving.bytes);
    return ok;
}
