/* Walks EDITS beside the tree, and finds what each of its paths stands for. */
#include <errno.h>
#include <limits.h>
#include <stdio.h>
#include <strings.h>
#include <unistd.h>

#include "base/host_folder.h"
#include "base/limits.h"
#include "base/patchwork.h"
#include "build/work.h"
#include "edits/files.h"
#include "image/png_read.h"
#include "text/text_file.h"
#include "tree/edits/pairing.h"

/* One path, as it is in EDITS and in the tree. */
struct pairing {
    struct host_file *edit;
    const char *path;
    struct entry entry;
    bool is_top;
};

static void walk_folder(struct work *work, const struct pairing *folder);

static void add_task(struct work *work, const struct pairing *pairing, bool is_misplaced)
{
    struct task task = {.entry = pairing->entry,
                        .edit = pairing->edit,
                        .path = pairing->path,
                        .shown = pairing->path,
                        .is_misplaced = is_misplaced};
    struct error error = {0};
    struct origin origin;
    if (pairing->is_top && origin_of(pairing->entry, &origin, &error))
        task.shown = work_name(work, &origin);
    array_push(&work->tasks, task);
    if (!array_ok(&work->tasks, &error)) {
        log_failure(work->log, place_at(task.path), &error);
        return;
    }
    entry_retain(task.entry);
    source_retain(&task.edit->source);
}

/* `extract` copies SOURCE's symlinks. */
static bool check_link(const struct pairing *link, struct error *error)
{
    char target[PATH_MAX];
    struct buffer own = {0};
    int folder = host_file_pin(link->edit->parent, error);
    if (folder < 0)
        return false;
    ssize_t size = readlinkat(folder, link->edit->name, target, sizeof target);
    host_file_unpin(link->edit->parent);
    struct stat status;
    bool is_same = entry_stat(link->entry, &status, error) && S_ISLNK(status.st_mode) &&
                   entry_read_link(link->entry, &own, error) && size == (ssize_t)own.size &&
                   memcmp(target, buffer_string(&own), own.size) == 0;
    buffer_free(&own);
    return is_same || check_file_type(S_IFLNK, S_IFREG, error);
}

static bool fail_mismatch(const struct pairing *pairing, struct error *error)
{
    struct stat status;
    if (!entry_stat(pairing->entry, &status, error))
        return false;
    if (S_ISLNK(status.st_mode))
        return fail_input(error,
                          "SOURCE has a symlink here, which is not followed; use the path that it "
                          "leads to");
    if (!S_ISDIR(status.st_mode) && !S_ISREG(status.st_mode))
        return fail_input(error, "SOURCE has a special file here; remove this");
    if (S_ISREG(status.st_mode) && S_ISDIR(pairing->edit->stamp.mode))
        return fail_input(error,
                          "glyphfs does not open that file of SOURCE, so nothing in it can be "
                          "edited; put a whole file at this path");
    return check_file_type(pairing->edit->stamp.mode & S_IFMT, status.st_mode & S_IFMT, error);
}

/* Version 0.2.0 took some plain files for damaged images, and `extract` left such a folder. */
static bool holds_only_an_error(struct host_file *edit)
{
    struct name_list list = {0};
    struct error ignored = {0};
    int folder = S_ISDIR(edit->stamp.mode) ? host_file_pin(edit, &ignored) : -1;
    if (folder < 0)
        return false;
    bool is_so = host_folder_list(folder, &list, &ignored) && list.count == 1 &&
                 strcmp(list.names->name, "error.txt") == 0;
    host_file_unpin(edit);
    arena_free(&list.arena);
    return is_so;
}

/* The pictures and texts of an image file can be seen but not built, so a change is an error. */

static bool are_same_pictures(const struct buffer *own, const struct buffer *copy)
{
    struct error ignored = {0};
    struct saved_picture a;
    struct saved_picture b = {0};
    bool is_same =
        png_read(own, LIMIT_PICTURE_SIDE, &a, &ignored) &&
        png_read(copy, (uint32_t)max_u64(a.image.shape.width, a.image.shape.height), &b,
                 &ignored) &&
        (pictures_look_alike(&a.image, &b.image) || pictures_share_indices(&a.image, &b.image));
    image_destroy(&a.image);
    image_destroy(&b.image);
    return is_same;
}

static bool are_same_texts(struct buffer *own, struct buffer *copy)
{
    return text_file_decode(copy, NULL, &(struct error){0}) && own->size == copy->size &&
           memcmp(buffer_string(own), buffer_string(copy), own->size) == 0;
}

/* Fails if `copy`, in EDITS, differs from the generated `view`. A track's files always pass. */
static bool check_view(struct entry view, struct host_file *copy, struct error *error)
{
    enum document_kind kind;
    if (!entry_document_kind((struct entry){.node = view.node}, &kind, error))
        return false;
    if (kind == DOCUMENT_TRACK)
        return true;
    struct buffer own = {0};
    struct buffer bytes = {0};
    bool is_small = copy->source.size <= 2 * LIMIT_USER_FILE_BYTES;
    bool ok = entry_render(view, NULL, &own, error) &&
              (!is_small || source_append_to(&bytes, &copy->source, 0, copy->source.size, error));
    bool is_same = ok && is_small &&
                   (has_extension(copy->name, ".png") ? are_same_pictures(&own, &bytes)
                                                      : are_same_texts(&own, &bytes));
    buffer_free(&own);
    buffer_free(&bytes);
    return is_same ||
           (ok && fail_input(error, "it differs from SOURCE's, but only fonts are written; "
                                    "remove it, or put a whole image file in place of its "
                                    "folder"));
}

static bool visit(struct work *work, const struct pairing *pairing, struct error *error)
{
    mode_t mode = pairing->edit->stamp.mode;
    struct origin origin;
    enum document_kind kind;
    if (S_ISLNK(mode))
        return check_link(pairing, error);
    if (!origin_of(pairing->entry, &origin, error) ||
        !entry_document_kind(pairing->entry, &kind, error))
        return false;
    bool is_file = origin.kind == ORIGIN_REAL_FILE || origin.kind == ORIGIN_MEMBER;
    if (S_ISDIR(mode) ? kind == DOCUMENT_FONT : S_ISREG(mode) && is_file)
        add_task(work, pairing, false);
    else if (S_ISDIR(mode) && entry_is_folder(pairing->entry))
        walk_folder(work, pairing);
    else if (S_ISREG(mode) && entry_is_generated(pairing->entry))
        return check_view(pairing->entry, pairing->edit, error);
    else if (!is_file || !holds_only_an_error(pairing->edit))
        return fail_mismatch(pairing, error);
    return true;
}

/* A folder in `_fonts` is a copy of a font's, made by following the link. */
static bool visit_linked(struct work *work, struct pairing *link, struct error *error)
{
    struct buffer target = {0};
    struct entry font = {0};
    enum document_kind kind = DOCUMENT_NONE;
    bool ok = entry_read_link(link->entry, &target, error) &&
              entry_lookup_path(tree_root(work->build->tree),
                                buffer_string(&target) + min_u64(target.size, strlen("../")), &font,
                                error) &&
              entry_document_kind(font, &kind, error);
    if (kind == DOCUMENT_FONT)
        add_task(work, &(struct pairing){link->edit, link->path, font}, true);
    else if (ok)
        ok = check_file_type(S_IFDIR, S_IFREG, error);
    entry_release(font);
    buffer_free(&target);
    return ok;
}

static void explain_absence(struct work *work, const struct pairing *folder, const char *name,
                            const char *path)
{
    struct error ignored = {0};
    struct listing *listing = listing_open(folder->entry, &ignored);
    char similar[LIMIT_NAME_BYTES + 1] = "";
    struct listed listed;
    /* A listing opens every file, so it is only worth it for the first few errors. */
    for (uint64_t position = 0; listing && !*similar && work->log->error_count < 10 &&
                                listing_next(listing, &position, &listed, &ignored);) {
        if (strcasecmp(listed.name, name) == 0)
            snprintf(similar, sizeof similar, "%s", listed.name);
        entry_release(listed.entry);
    }
    listing_close(listing);
    struct origin origin;
    bool is_source_name = folder->is_top && origin_of(folder->entry, &origin, &ignored) &&
                          strcmp(origin.stored.name, name) == 0;
    if (*similar)
        log_error(work->log, place_at(path), "SOURCE spells this name %s; rename it", similar);
    else if (is_source_name)
        log_error(work->log, place_at(path),
                  "EDITS stands for %s itself; move what is in this folder up one level", name);
    else
        log_error(work->log, place_at(path),
                  "nothing in SOURCE has this path, and no file can be added; use a path that the "
                  "mount shows, or start the name with a dot to hide it");
}

/* A member may have any name, and a real file of the game may look like a backup. */
static bool is_passed_over(struct entry folder, const char *name, const struct entry *found)
{
    struct origin origin;
    if (!found)
        return is_clutter(name) || strcmp(name, "error.txt") == 0 ||
               (pairing_is_hidden(folder) && entry_is_real_folder(folder));
    if (entry_is_generated(*found))
        return *name == '.' || strcmp(name, "error.txt") == 0;
    return strcmp(name, ".raw") == 0 ||
           (origin_of(*found, &origin, &(struct error){0}) && pairing_passes_over(&origin));
}

static void visit_child(struct work *work, const struct pairing *folder,
                        const struct origin *origin, const struct listed_name *listed)
{
    const char *name = listed->name;
    bool is_in_links = origin->kind == ORIGIN_MADE;
    if (is_in_links && listed->type != S_IFDIR)
        return;
    struct error error = {0};
    struct pairing child = {0};
    bool exists = pairing_look_up(folder->entry, name, &child.entry, &error);
    bool is_codes_table = folder->is_top && !exists && strcmp(name, CODES_TABLE_NAME) == 0;
    if (!is_codes_table && !is_passed_over(folder->entry, name, exists ? &child.entry : NULL)) {
        struct buffer path = {0};
        buffer_printf(&path, "%s/%s", folder->path, name);
        child.path = work_keep(work, &path);
        if (!exists && error.code == ENOENT)
            explain_absence(work, folder, name, child.path);
        else if (!exists || !(child.edit = host_file_open_child(folder->edit, name, &error)) ||
                 !(is_in_links ? visit_linked(work, &child, &error) : visit(work, &child, &error)))
            log_failure(work->log, place_at(child.path), &error);
    }
    host_file_release(child.edit);
    entry_release(child.entry);
}

static void walk_folder(struct work *work, const struct pairing *folder)
{
    struct error error = {0};
    struct edit_folder listing = {.descriptor = -1};
    struct origin origin;
    int descriptor = host_file_pin(folder->edit, &error);
    bool ok = descriptor >= 0 && origin_of(folder->entry, &origin, &error) &&
              edit_folder_open(&listing, descriptor, ".", folder->path, &error);
    if (descriptor >= 0)
        host_file_unpin(folder->edit);
    if (!ok)
        log_failure(work->log, place_at(folder->path), &error);
    for (size_t i = 0; ok && i < listing.list.count && work_goes_on(work); i++)
        visit_child(work, folder, &origin, &listing.list.names[i]);
    edit_folder_close(&listing);
}

void find_tasks(struct work *work)
{
    struct error error = {0};
    struct buffer path = {0};
    buffer_append_string(&path, work->build->edits_path);
    while (path.size > 1 && path.bytes[path.size - 1] == '/')
        path.size--;
    struct pairing top = {.edit = host_file_open_anchor(work->build->edits_path, &error),
                          .path = work_keep(work, &path),
                          .entry = tree_root(work->build->tree),
                          .is_top = true};
    if (!top.edit)
        log_error(work->log, place_at(top.path), "%s; EDITS must be a folder", error.cause);
    else if (!visit(work, &top, &error))
        log_failure(work->log, place_at(top.path), &error);
    host_file_release(top.edit);
}
