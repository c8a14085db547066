/* Writes a batch into its font's folder in EDITS: its page, glyphs, kerning and proof. */
#include <fcntl.h>
#include <stdio.h>
#include <unistd.h>

#include "base/clock.h"
#include "base/fields.h"
#include "draft/saving.h"
#include "draft/side_by_side.h"
#include "edits/files.h"
#include "image/png_write.h"
#include "text/table_file.h"

#define TABLE_NAME "encoding.tbl"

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
    if (!batch->into || batch->names_each_code || batch_has_file(batch, "font.txt") ||
        (batch->count == 0 && !batch_changes_page(batch)))
        return true;
    bool is_table = charmap_is_table(batch->into);
    if (is_table) {
        table_file_write(batch->into, &saving->bytes);
        if (!saving_save(saving, "", TABLE_NAME))
            return false;
    }
    field_text(&saving->bytes, "encoding", is_table ? TABLE_NAME : charmap_name(batch->into));
    if (batch_changes_page(batch)) {
        bool has_name = font->charmap && !charmap_is_table(font->charmap);
        field_text(&saving->bytes, "moved_from",
                   has_name ? charmap_name(font->charmap) : "a table");
    }
    return saving_save(saving, "", "font.txt");
}

struct proof_name {
    char text[32];
};

static struct proof_name name_proof(unsigned run)
{
    struct proof_name name = {"preview/" PROOF_NAME ".png"};
    if (run > 1)
        snprintf(name.text, sizeof name.text, "preview/" PROOF_NAME "-%u.png", run);
    return name;
}

static unsigned count_proofs(const struct batch *batch)
{
    unsigned count = 0;
    while (batch_has_file(batch, name_proof(count + 1).text))
        count++;
    return count;
}

static bool is_newer(int folder, const char *name, struct timespec time)
{
    struct stat status;
    return fstatat(folder, name, &status, AT_SYMLINK_NOFOLLOW) == 0 &&
           compare_times(status.st_mtim, time) > 0;
}

bool batch_has_stale_proof(const struct batch *batch)
{
    static const char *const folders[] = {"glyphs", "sheets"};
    unsigned count = count_proofs(batch);
    struct stat proof;
    if (count == 0 || batch->edits.pictures.count == 0 ||
        fstatat(batch->job->folder, name_proof(count).text, &proof, AT_SYMLINK_NOFOLLOW) != 0)
        return false;
    bool is_stale = false;
    for (size_t i = 0; i < COUNT_OF(folders); i++) {
        struct edit_folder folder;
        edit_folder_open(&folder, batch->job->folder, folders[i], "", &(struct error){0});
        for (size_t n = 0; n < folder.list.count && !is_stale; n++)
            is_stale = !is_clutter(folder.list.names[n].name) &&
                       is_newer(folder.descriptor, folder.list.names[n].name, proof.st_mtim);
        edit_folder_close(&folder);
    }
    return is_stale;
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

static void *save_drafts(void *context)
{
    struct saving *saving = context;
    struct batch *batch = saving->batch;
    if (batch->count > 0 && recording_begin(&saving->recording, &batch->original, saving->top) &&
        save_glyphs(saving))
        save_kerning(saving);
    return NULL;
}

/* Each run has a proof of its own, and the last one shows all. */
static bool save_with_proof(struct saving *saving)
{
    struct proofing proof = {.batch = saving->batch};
    run_side_by_side((struct side_job){save_drafts, saving}, (struct side_job){make_proof, &proof});
    fail_with(saving->error, &proof.error);
    buffer_free(&saving->bytes);
    saving->bytes = proof.png;
    return saving->error->kind == ERROR_NONE &&
           saving_save(saving, "preview",
                       name_proof(count_proofs(saving->batch) + 1).text + strlen("preview/"));
}

bool batch_save(struct batch *batch, int folder, struct buffer *last_name)
{
    struct saving saving = {batch, &batch->error, folder, png_compressor_create(false),
                            .last_name = last_name};
    batch->has_proof = batch->count > 0 || batch_has_stale_proof(batch);
    bool ok = check_memory(saving.compressor, &batch->error) && save_page(&saving) &&
              (!batch->has_proof || save_with_proof(&saving)) &&
              (batch->count == 0 || saving_save_record(&saving));
    record_free(&saving.recording.record);
    const char *saved = buffer_string(&saving.saved);
    for (const char *at = saved; !ok && at < saved + saving.saved.size; at += strlen(at) + 1)
        unlinkat(folder, at, 0);
    if (saving.folder_name)
        close(saving.folder);
    buffer_free(&saving.saved);
    png_compressor_destroy(saving.compressor);
    buffer_free(&saving.bytes);
    return ok;
}
