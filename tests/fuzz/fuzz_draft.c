/*
 * The libFuzzer target for `draft`, which measures and cuts up untrusted glyphs. An input becomes a
 * game's file, and its first font gets drafts and a proof.
 */
#include <fcntl.h>
#include <unistd.h>

#include "analysis/has_letters.h"
#include "base/hash.h"
#include "draft/review.h"
#include "draft/withdrawal.h"
#include "fuzz/inputs.h"
#include "fuzz/workspace.h"
#include "tree/search.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

enum {
    MOST_GLYPHS = 2000,
    LARGEST_SIDE = 64 /* small fonts keep the fuzzer fast */
};

static const char line[] = "Żółć ąčůďếø ЖЩяйб λ„…— 国\n";
static struct character_set text;
static bool borrows; /* the font is its own --from */
static struct draft_request request = {&text, .sample_lines = line};

static void save_and_review(struct batch *batch, struct font_job job)
{
    struct buffer bytes = {0};
    struct error error = {0};
    struct review review;
    make_room_for("edits/a");
    job.folder = open(in_workspace("edits"), O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    if (batch_save(batch, job.folder, &bytes)) {
        struct overlay taken = {0};
        if (review_open(&review, batch, &job, &error) && proof_write(&review, &bytes, &error))
            withdraw_drafts(&review.saved, &taken);
        withdrawal_undo(job.folder, &taken, &error);
        review_close(&review);
    }
    close(job.folder);
    buffer_free(&bytes);
}

static void visit(struct search *search, struct entry entry, enum document_kind kind)
{
    struct open_document opened;
    if (kind != DOCUMENT_FONT || !entry_open_document(entry, &opened, &(struct error){0}))
        return;
    const struct font *font = &opened.document->font;
    search->is_stopped = true;
    if (opened.document->error.kind == ERROR_NONE && font->glyph_count <= MOST_GLYPHS &&
        max_int(font->frame_width, font->frame_bottom - font->frame_top) <= LARGEST_SIDE) {
        struct buffer path = {0};
        struct font_job job = origin_font_job(&opened, &path);
        struct batch batch;
        job.folder_path = "";
        request.lender = (struct lender){borrows ? opened.document : NULL, opened.cache, "lender"};
        bool is_open = batch_open(&batch, &job, &request);
        if (is_open)
            font_has_letters(&batch.original);
        if (is_open && batch_make(&batch))
            save_and_review(&batch, job);
        batch_close(&batch);
        buffer_free(&path);
    }
    entry_close_document(&opened);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    if (size == 0)
        return 0;
    if (text.count == 0) {
        character_set_add(&text, (const uint8_t *)line, strlen(line), "", 1, false);
        request.faces[0] = face_cache_open(NULL, "zh-Hans", &(struct error){0});
    }
    /* The options go by a hash, so that every seed and every mutation tries some. */
    uint64_t choice = hash_bytes(0, data, size);
    borrows = choice % 32 >= 24;
    request.into = charmap_named(choice & 1 ? "CP1251" : "CP1250", &(struct error){0});
    request.wants_sheets = choice & 2;
    request.redrawn = choice & 4 ? "all" : NULL;
    blob_save(file_of_input(data, size), in_workspace("game"),
              game_file_names[data[0] % COUNT_OF(game_file_names)]);
    const struct tree_options options = {.cache_size = 64 * MIB, .show = SHOW_ALL};
    struct tree *tree = tree_open(in_workspace("game"), &options, &(struct error){0});
    struct search search = {.visit = visit};
    search_entry(&search, tree_root(tree));
    buffer_free(&search.path);
    tree_close(tree);
    remove_from_workspace("game");
    remove_from_workspace("edits");
    blobs_free();
    return 0;
}
