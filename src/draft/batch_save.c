/* Writes a batch into its font's folder in EDITS: its page, glyphs, kerning and proof. */
#include <fcntl.h>
#include <stdio.h>
#include <unistd.h>

#include "base/clock.h"
#include "base/fields.h"
#include "draft/saving.h"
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

static bool end_saving(struct saving *saving, bool ok)
{
    record_free(&saving->recording.record);
    const char *saved = buffer_string(&saving->saved);
    for (const char *at = saved; !ok && at < saved + saving->saved.size; at += strlen(at) + 1)
        unlinkat(saving->top, at, 0);
    if (saving->folder_name)
        close(saving->folder);
    buffer_free(&saving->saved);
    png_compressor_destroy(saving->compressor);
    buffer_free(&saving->bytes);
    return ok;
}

bool batch_save(struct batch *batch, int folder, struct buffer *last_name)
{
    struct saving saving = {batch, &batch->error, folder, png_compressor_create(false),
                            .last_name = last_name};
    batch->has_proof = batch->count > 0 || batch_has_stale_proof(batch);
    bool ok = check_memory(saving.compressor, &batch->error) && save_page(&saving);
    if (ok && batch->count > 0)
        ok = recording_begin(&saving.recording, &batch->original, folder) && save_glyphs(&saving) &&
             save_kerning(&saving) && saving_save_record(&saving);
    return end_saving(&saving, ok);
}

/* Each run has a proof of its own. Git is told to leave them out, as two branches would clash. */
bool batch_save_proof(struct batch *batch, int folder, struct buffer *png, struct buffer *name)
{
    struct saving saving = {batch, &batch->error, folder, .last_name = name};
    buffer_append_string(&saving.bytes, PROOF_NAME "*.png\n");
    bool ok = saving_save_unless_there(&saving, "preview", ".gitignore");
    buffer_free(&saving.bytes);
    saving.bytes = *png;
    *png = (struct buffer){0};
    return end_saving(
        &saving, ok && saving_save(&saving, "preview",
                                   name_proof(count_proofs(batch) + 1).text + strlen("preview/")));
}
