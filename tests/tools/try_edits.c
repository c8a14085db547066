/*
 * Random edits to any font, for the shell tests, the benchmark and scripts/check-builds. Status 3
 * says that the font is not fit for the trial.
 *
 *     try-edits save FONT FOLDER CHANGED ADDED [SEED]   writes the font's folder of EDITS
 *     try-edits check FONT BUILT CHANGED ADDED [SEED]   compares BUILT with those edits
 *     try-edits same FONT                               rebuilds it with no edit
 *     try-edits copy FILE FOLDER                        copies it and its texture, if not there
 *
 * With a SEED, sizes, metrics and kerning change too.
 */
#include <err.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "base/paths.h"
#include "formats/rebuild/rebuild.h"
#include "generators/edits.h"
#include "loader_rules/retro_font.h"
#include "tree/origin.h"

enum {
    UNFIT = 3
};

struct opened_font {
    struct tree *tree;
    struct open_document font;
};

static void open_font(const char *path, struct opened_font *opened)
{
    const struct tree_options options = {.cache_size = 256 * MIB, .show = SHOW_ALL};
    struct error error = {0};
    opened->tree = tree_open(path, &options, &error);
    if (!opened->tree || !entry_open_document(tree_root(opened->tree), &opened->font, &error))
        errx(1, "cannot open %s: %s", path, error.cause);
}

static void close_font(struct opened_font *opened)
{
    entry_close_document(&opened->font);
    tree_close(opened->tree);
}

static struct blob *bytes_in(struct source *source)
{
    struct error error = {0};
    struct blob *blob = blob_zeros(source->size);
    if (!source_read(source, 0, blob->bytes, blob->size, &error))
        errx(1, "%s", error.cause);
    return blob;
}

static struct verdict judge(const struct document *document)
{
    const struct blob *bytes = bytes_in(document->source);
    if (document->companions.count == 0 || strcmp(document->format, "BMFont") == 0)
        return rules_check(bytes->bytes, bytes->size);
    const struct blob *texture = bytes_in(document->companions.items[0].source);
    return rules_check_retro_pair(bytes->bytes, bytes->size, texture->bytes, texture->size);
}

static bool is_same(const struct buffer *bytes, struct source *source)
{
    return bytes->size == source->size &&
           memcmp(bytes->bytes, bytes_in(source)->bytes, bytes->size) == 0;
}

static int complain(int status, const char *fault)
{
    warnx("%s", fault);
    return status;
}

static int rebuild_unchanged(const struct open_document *font)
{
    const struct document *document = font->document;
    struct error error = {0};
    struct origin origin;
    if (!origin_of(font->entry, &origin, &error) || document->error.kind != ERROR_NONE ||
        !origin.identity->format->rebuild_font)
        return complain(UNFIT, "it is not written");
    struct messages warnings = {0};
    struct known_file file = origin_known_file(&origin);
    struct glyph_reader pixels = {.document = document, .cache = font->cache, .error = &error};
    struct font_rebuild rebuild = {.document = document,
                                   .known = &file,
                                   .change = &(struct font_change){0},
                                   .pixels = &pixels,
                                   .warnings = &warnings,
                                   .error = &error};
    int status = 0;
    if (!font_rebuild_run(origin.identity->format, &rebuild))
        status = complain(UNFIT, error.cause);
    else if (!is_same(&rebuild.file, document->source) ||
             (rebuild.companions &&
              !is_same(rebuild.companions, document->companions.items[0].source)))
        status = complain(judge(document).fault[0] ? UNFIT : 1, "with no edit, its bytes change");
    glyph_reader_close(&pixels);
    font_rebuild_free(&rebuild);
    messages_free(&warnings);
    return status;
}

static int check(const struct open_document *original, const char *path,
                 const struct made_edits *edits)
{
    struct opened_font built;
    open_font(path, &built);
    const char *fault = find_misbuilt(original, &built.font, edits);
    struct verdict verdict = judge(built.font.document);
    if (!fault && verdict.fonts == 0)
        fault = "no rules know its format";
    /* A rule that the original breaks too is not the build's fault. */
    if (!fault && verdict.fault[0] && !judge(original->document).fault[0])
        fault = verdict.fault;
    else if (!fault && verdict.fault[0])
        warnx("like the original, it breaks a rule: %s", verdict.fault);
    const struct blob *before = bytes_in(original->document->source);
    const struct blob *after = bytes_in(built.font.document->source);
    struct verdict kept =
        rules_compare(path_last_name(path), before->bytes, before->size, after->bytes, after->size);
    if (!fault && kept.fault[0])
        fault = kept.fault;
    int status = fault ? complain(1, fault) : 0;
    close_font(&built);
    return status;
}

static int try_edits(const struct open_document *font, int count, char **words)
{
    struct edit_order order = {.changed = (int)strtol(words[4], NULL, 10),
                               .added = (int)strtol(words[5], NULL, 10),
                               .seed = count > 6 ? strtoull(words[6], NULL, 10) : 0,
                               .is_wild = count > 6};
    if (font->document->error.kind != ERROR_NONE)
        return complain(UNFIT, error_describe(&font->document->error).line);
    struct made_edits edits = make_edits(font, order);
    if (edits.glyph_count == 0)
        return complain(UNFIT, "it has no glyphs");
    if (edits.added_count < order.added && !order.is_wild)
        return complain(UNFIT, "its encoding has too few spare codes");
    if (strcmp(words[1], "check") == 0)
        return check(font, words[3], &edits);
    save_edits(&edits, words[3]);
    return 0;
}

static void copy_stored(struct entry entry, const char *folder)
{
    struct error error = {0};
    struct origin origin;
    if (!origin_of(entry, &origin, &error))
        errx(1, "%s", error.cause);
    char path[4096];
    snprintf(path, sizeof path, "%s/%s", folder, origin.stored.name);
    if (access(path, F_OK) != 0)
        blob_save(bytes_in(origin.stored.stored), folder, origin.stored.name);
}

static void copy(const struct open_document *file, const char *folder)
{
    copy_stored(file->entry, folder);
    for (size_t i = 0; i < file->document->companions.count; i++)
        if (origin_companion(file, i).node)
            copy_stored(origin_companion(file, i), folder);
}

int main(int count, char **words)
{
    bool is_same_trial = count == 3 && strcmp(words[1], "same") == 0;
    bool is_copy = count == 4 && strcmp(words[1], "copy") == 0;
    bool has_edits =
        count >= 6 && (strcmp(words[1], "save") == 0 || strcmp(words[1], "check") == 0);
    if (!is_same_trial && !is_copy && !has_edits)
        errx(2, "usage: try-edits same FONT | copy FILE FOLDER | save|check FONT PATH CHANGED "
                "ADDED [SEED]");
    struct opened_font original;
    open_font(words[2], &original);
    int status = 0;
    if (is_copy)
        copy(&original.font, words[3]);
    else
        status = is_same_trial ? rebuild_unchanged(&original.font)
                               : try_edits(&original.font, count, words);
    close_font(&original);
    blobs_free();
    return status;
}
