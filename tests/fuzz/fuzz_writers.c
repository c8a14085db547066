/*
 * The libFuzzer target for writers, which patch untrusted bytes too. An input becomes a game's
 * file. Its first font gets sound edits, or else a member is replaced, and the game is built.
 *
 * A bundle with paths in `game/` and `edits/` brings its own edits, and tries `--edits` too.
 */
#include <err.h>
#include <stdlib.h>

#include "base/limits.h"
#include "base/strings.h"
#include "fuzz/inputs.h"
#include "fuzz/workspace.h"
#include "generators/edits.h"
#include "model/glyph_pixels.h"
#include "support/audit.h"
#include "tree/search.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

enum {
    MOST_GLYPHS = 2000,
    LARGEST_METRIC = 300
};

static struct edit_order order;
static struct buffer first_member; /* the path of one that is a plain file */

/* The maker of edits needs a font whose glyphs all load, and whose numbers it can add 1 to. Small
 * ones keep the fuzzer fast. */
static bool is_fit(const struct open_document *opened)
{
    const struct font *font = &opened->document->font;
    struct glyph_reader reader = {opened->document, opened->cache, &(struct error){0}};
    bool ok = font->glyph_count <= MOST_GLYPHS && font->line_height >= 0 &&
              font->line_height <= LARGEST_METRIC && font_has_pixels(font);
    for (uint32_t i = 0; ok && i < font->pair_count; i++)
        ok = font->pairs[i].adjust < INT32_MAX;
    for (const struct glyph *glyph = font->glyphs; ok && glyph - font->glyphs < font->glyph_count;
         glyph++) {
        struct image image = {0};
        ok = max_int(glyph->width, glyph->height) <= LARGEST_METRIC && glyph->advance < INT32_MAX &&
             glyph_reader_load(&reader, glyph, &image);
        image_destroy(&image);
    }
    glyph_reader_close(&reader);
    return ok;
}

static void note_member(struct search *search, struct entry archive)
{
    struct error error = {0};
    struct listing *listing = listing_open(archive, &error);
    struct listed listed;
    for (uint64_t position = 0;
         listing && first_member.size == 0 && listing_next(listing, &position, &listed, &error);
         entry_release(listed.entry))
        if (!entry_is_folder(listed.entry) && !entry_is_generated(listed.entry))
            buffer_printf(&first_member, "edits/%s/%s", buffer_string(&search->path), listed.name);
    listing_close(listing);
}

static void visit(struct search *search, struct entry entry, enum document_kind kind)
{
    struct open_document font;
    if (kind == DOCUMENT_ARCHIVE && first_member.size == 0)
        note_member(search, entry);
    if (kind != DOCUMENT_FONT || !entry_open_document(entry, &font, &(struct error){0}))
        return;
    /* A path that is too long for the host has no folder in EDITS. */
    if (search->path.size < LIMIT_NAME_BYTES && is_fit(&font)) {
        struct buffer folder = {0};
        buffer_printf(&folder, "edits/%s", buffer_string(&search->path));
        struct made_edits edits = make_edits(&font, order);
        save_edits(&edits, in_workspace(buffer_string(&folder)));
        buffer_free(&folder);
        search->is_stopped = true;
    }
    entry_close_document(&font);
}

static bool save_with_made_edits(const uint8_t *data, size_t size)
{
    /* The first byte chooses the edits too, so that they stay the same while the file mutates. */
    unsigned choice = data[0] / COUNT_OF(game_file_names);
    order = (struct edit_order){
        .seed = choice, .changed = 2, .added = choice % 8 == 7 ? 150 : 2, .is_wild = choice % 2};
    blob_save(file_of_input(data, size), in_workspace("game"),
              game_file_names[data[0] % COUNT_OF(game_file_names)]);
    const struct tree_options options = {.cache_size = 64 * MIB, .show = SHOW_ALL};
    struct tree *tree = tree_open(in_workspace("game"), &options, &(struct error){0});
    struct search search = {.visit = visit};
    search_entry(&search, tree_root(tree));
    buffer_free(&search.path);
    tree_close(tree);
    bool replaces = !search.is_stopped && first_member.size > 0;
    if (replaces)
        save_in_workspace(buffer_string(&first_member), noise(((size_t)300 << choice % 12) - 1, 0));
    buffer_free(&first_member);
    return search.is_stopped || replaces;
}

static bool save_with_own_edits(const struct file *files)
{
    bool has_edits = false;
    for (const struct file *file = files; file && file->data; file++)
        has_edits |= starts_with(file->name, "edits/");
    if (!has_edits || !make_room_for("game/a") || !make_room_for("edits/a"))
        return false;
    for (; files->data; files++)
        if (starts_with(files->name, "game/") || starts_with(files->name, "edits/"))
            save_in_workspace(files->name, files->data);
    return true;
}

static void audit_edited_tree(void)
{
    const struct tree_options options = {
        .cache_size = 64 * MIB, .show = SHOW_GLYPHS | SHOW_METRICS, .edits = in_workspace("edits")};
    struct audit audit = {.largest_file = 20 * KIB, .entries_per_folder = 6, .entries_left = 40};
    struct error error = {0};
    struct tree *tree = tree_open(in_workspace("game"), &options, &error);
    if (!tree || !audit_folder(&audit, tree_root(tree))) {
        warnx("%s%s", error.cause, audit.violation);
        abort();
    }
    tree_close(tree);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    if (size == 0)
        return 0;
    bool has_own_edits = save_with_own_edits(bundle_of_input(data, size));
    if (has_own_edits)
        audit_edited_tree();
    if (has_own_edits || save_with_made_edits(data, size)) {
        struct build_outcome outcome = build_workspace();
        /* A spoilt file may be refused for any reason, but a sound one must stay sound. */
        if (outcome.is_written && !outcome.has_whole_file && !has_own_edits &&
            has_sound_fonts("game") && !keeps_rules("out")) {
            warnx("%s", broken_rule());
            abort();
        }
    }
    remove_from_workspace("game");
    remove_from_workspace("edits");
    remove_from_workspace("out");
    blobs_free();
    return 0;
}
