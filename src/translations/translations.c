/* Finds the files of a text, through the same tree that a mount shows. */
#include "translations/translations.h"

#include <stdio.h>
#include <sys/stat.h>

#include "base/hash.h"
#include "base/limits.h"
#include "base/patchwork.h"
#include "edits/files.h"
#include "formats/zip/zip.h"
#include "text/text_file.h"
#include "translations/text_job.h"
#include "tree/origin.h"
#include "tree/tree.h"
#include "views/parts.h"

#define CACHE_SIZE (4 * MIB)

struct walk {
    struct translations *texts;
    struct buffer path;  /* of the entry at hand, as the user would write it */
    size_t operand_size; /* of the start of the path, which the user gave */
    size_t text_count;
};

static const char *keep_path(struct walk *walk, struct error *error)
{
    return arena_text(&walk->texts->paths, buffer_string(&walk->path), walk->path.size, error);
}

/* What is said of a file without its numbers and its advice, which differ from file to file. */
static uint64_t hash_cause(const char *line)
{
    uint64_t hash = 0;
    for (; *line && *line != ';'; line++)
        hash = *line >= '0' && *line <= '9' ? hash : hash_number(hash, (uint8_t)*line);
    return hash;
}

/* Each cause is told once, and translations_finish() counts the other files that have it. */
static void complain(struct walk *walk, const struct error *error)
{
    struct translations *texts = walk->texts;
    if (error->kind == ERROR_NONE)
        return;
    texts->unread_count++;
    texts->has_unread_operand |= walk->path.size == walk->operand_size;
    uint64_t hash = hash_cause(error_describe(error).line);
    for (size_t i = 0; i < texts->causes.count; i++) {
        struct cause *cause = &texts->causes.items[i];
        if (cause->hash != hash)
            continue;
        if (cause->repeats++ == 0)
            cause->second_file = keep_path(walk, &(struct error){0});
        return;
    }
    array_push(&texts->causes, (struct cause){hash, keep_path(walk, &(struct error){0})});
    add_warning(&texts->errors, "cannot read %s: %s", buffer_string(&walk->path),
                error_describe(error).line);
}

/* False if the file is of no kind that holds text. */
static bool read_file(struct walk *walk, struct source *content, bool is_named, bool is_archive,
                      struct error *error)
{
    struct text_job *job = allocate(1, sizeof *job, error);
    if (!job)
        return true;
    *job = (struct text_job){
        .texts = walk->texts, .path = keep_path(walk, error), .is_named = is_named, .error = error};
    bool is_text =
        !job->path || text_job_run(job, content, is_archive) || error->kind != ERROR_NONE;
    walk->text_count += is_text;
    free(job);
    return is_text;
}

static void visit(struct walk *walk, struct entry entry, bool is_named);

static void visit_folder(struct walk *walk, struct entry folder, struct error *error)
{
    struct listing *listing = listing_open(folder, error);
    size_t path_size = walk->path.size;
    bool has_slash = path_size > 0 && buffer_string(&walk->path)[path_size - 1] == '/';
    struct listed listed;
    for (uint64_t position = 0; listing && listing_next(listing, &position, &listed, error);) {
        buffer_printf(&walk->path, "%s%s", has_slash ? "" : "/", listed.name);
        if (!is_clutter(listed.name) && !entry_is_generated(listed.entry))
            visit(walk, listed.entry, false);
        entry_release(listed.entry);
        walk->path.size = path_size;
    }
    if (listing)
        listing_close(listing);
}

/* An archive that is damaged may have lost texts. */
static void visit_archive(struct walk *walk, struct entry archive, struct error *error)
{
    struct open_document opened;
    if (!entry_open_document(archive, &opened, error))
        return;
    complain(walk, &opened.document->error);
    entry_close_document(&opened);
    visit_folder(walk, archive, error);
}

static void skip(struct walk *walk, struct error *error)
{
    if (walk->texts->skipped_count++ == 0)
        walk->texts->first_skipped = keep_path(walk, error);
}

/* The tree unpacks most schemes only if it knows what is inside, and it knows no text. */
static struct source *unpack(const struct origin *file, struct source_end *end, struct error *error)
{
    struct unknown_file stored = file->stored;
    struct identity identity = {0};
    stored.is_surely_packed = !file->identity->format && text_may_be_packed(stored.name);
    struct source *content = NULL;
    if (!stored.is_surely_packed)
        content = source_intact_part(file->identity->content, end, error);
    else if (identify(&stored, &identity, error))
        content = source_intact_part(identity.content, end, error);
    source_release(identity.content);
    return content;
}

static void visit_file(struct walk *walk, const struct origin *file, bool is_named,
                       struct error *error)
{
    const struct format *format = file->identity->format;
    /* A .docx is a zip too, but its XML is no translation. */
    bool is_archive = format && format->kind == DOCUMENT_ARCHIVE &&
                      (format != &format_zip || zip_is_package(file->stored.name));
    struct source_end end = {0};
    struct source *content = unpack(file, &end, error);
    if (!content)
        return;
    if (read_file(walk, content, is_named, is_archive, error))
        complain(walk, &end.damage);
    else if (is_archive)
        visit_archive(walk, file->entry, error);
    else
        skip(walk, error);
    source_release(content);
}

static void visit(struct walk *walk, struct entry entry, bool is_named)
{
    struct error error = {0};
    struct origin origin;
    if (!buffer_ok(&walk->path, &error) || !origin_of(entry, &origin, &error)) {
        /* The error is reported below. */
    } else if (origin.kind == ORIGIN_REAL_FILE || origin.kind == ORIGIN_MEMBER) {
        visit_file(walk, &origin, is_named, &error);
    } else if (origin.kind == ORIGIN_OTHER && entry_is_folder(origin.entry)) {
        visit_folder(walk, origin.entry, &error);
    } else if (origin.kind == ORIGIN_OTHER) {
        skip(walk, &error);
    }
    complain(walk, &error);
}

static void read_tree(struct walk *walk, const char *path, struct error *error)
{
    struct tree_options options = {.cache_size = CACHE_SIZE,
                                   .show = SHOW_ALL,
                                   .formats = walk->texts->formats,
                                   .follows_symlinks = true,
                                   .reads_mounted_files = true};
    size_t unread_count = walk->texts->unread_count;
    struct tree *tree = tree_open(path, &options, error);
    if (tree)
        visit(walk, tree_root(tree), true);
    tree_close(tree);
    if (walk->text_count == 0 && walk->texts->unread_count == unread_count)
        fail_input(error, "it holds no file of a kind that glyphfs reads for text; name the files "
                          "themselves to have them read as plain text");
}

static void read_pipe(struct walk *walk, const char *path, struct error *error)
{
    struct buffer bytes = {0};
    struct source *content =
        text_file_load(path, &bytes, error) ? source_from_buffer(&bytes, error) : NULL;
    if (content)
        read_file(walk, content, true, false, error);
    source_release(content);
    buffer_free(&bytes);
}

void translations_read(struct translations *texts, const char *path)
{
    struct walk walk = {.texts = texts, .operand_size = strlen(path)};
    struct error error = {0};
    struct stat status;
    buffer_append_string(&walk.path, path);
    /* A shell's here-document is a regular file that has been deleted. */
    bool is_pipe =
        strcmp(path, "-") == 0 || (stat(path, &status) == 0 && !S_ISDIR(status.st_mode) &&
                                   (!S_ISREG(status.st_mode) || status.st_nlink == 0));
    (is_pipe ? read_pipe : read_tree)(&walk, path, &error);
    complain(&walk, &error);
    buffer_free(&walk.path);
}

bool translations_finish(struct translations *texts)
{
    if (texts->errors.count == 0)
        columns_check_names(texts);
    for (size_t i = 0; i < texts->causes.count; i++) {
        struct cause cause = texts->causes.items[i];
        if (cause.repeats > 0 && cause.first_file && cause.second_file)
            add_warning(&texts->errors, "cannot read %zu more file%s like %s, such as %s",
                        cause.repeats, cause.repeats == 1 ? "" : "s", cause.first_file,
                        cause.second_file);
    }
    messages_summarise(&texts->notices);
    if (texts->skipped_count > 0 && texts->first_skipped)
        add_warning(&texts->notices, "skipped %zu file%s of no known kind of text, such as %s",
                    texts->skipped_count, texts->skipped_count == 1 ? "" : "s",
                    texts->first_skipped);
    note_shaping(texts);
    return texts->errors.count == 0 && !texts->errors.failed;
}

void translations_free(struct translations *texts)
{
    character_set_free(&texts->characters);
    messages_free(&texts->errors);
    messages_free(&texts->notices);
    buffer_free(&texts->other_names);
    buffer_free(&texts->sample_lines);
    array_free(&texts->causes);
    arena_free(&texts->paths);
}
