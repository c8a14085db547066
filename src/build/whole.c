/*
 * `build --whole`: OUT gets the changed files, and a copy of every other file of SOURCE. Only what
 * the ledger shows to be an earlier run's is ever replaced or removed, and no symlink is followed.
 */
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <unistd.h>

#include "base/host_folder.h"
#include "base/interrupt.h"
#include "base/new_file.h"
#include "base/paths.h"
#include "build/ledger.h"
#include "build/work.h"

enum {
    PIECE = 1 << 22
};

struct whole {
    struct work *work;
    struct ledger ledger;
    struct ledger edited; /* this run's changed files, and the images whose members they are */
    int out;
    const char *source_top; /* the real folder that the paths start from */
    uint8_t *piece;
    uint32_t copied_count;
    uint64_t copied_bytes;
};

/* One name, in SOURCE and in OUT. */
struct twin {
    struct host_file *source; /* NULL if only OUT matters */
    int folder;               /* in OUT; -1 if that is not there */
    const char *name;
    const char *path;
    struct stat status; /* in OUT; its mode is 0 if nothing is there */
};

static struct place place_in_out(struct whole *whole, const char *path)
{
    return (struct place){whole->work->build->out_name, path};
}

static void look(struct twin *twin)
{
    if (twin->folder < 0 ||
        fstatat(twin->folder, twin->name, &twin->status, AT_SYMLINK_NOFOLLOW) != 0)
        twin->status.st_mode = 0;
}

/* Close the folder afterwards, if it has one. */
static struct twin twin_at(const struct whole *whole, const char *path)
{
    char folder[PATH_MAX];
    struct twin twin = {.folder = -1, .name = path_last_name(path), .path = path};
    snprintf(folder, sizeof folder, "%.*s", (int)(twin.name - path), path);
    if (whole->out >= 0)
        twin.folder = host_folder_open_below(whole->out, folder, &(struct error){0});
    look(&twin);
    return twin;
}

static void twin_close(const struct twin *twin)
{
    if (twin->folder >= 0)
        close(twin->folder);
}

/* The ledger's line, if the file is still as an earlier run left it. */
static struct ledger_line *find_ours(const struct whole *whole, const struct twin *twin)
{
    struct ledger_line *line = ledger_find(&whole->ledger, twin->path);
    bool is_ours = line && !line->is_dropped && S_ISREG(twin->status.st_mode) &&
                   stamps_match(line->written, stamp_of(&twin->status));
    return is_ours ? line : NULL;
}

static bool has_content(const struct whole *whole, const struct twin *twin, struct source *content)
{
    struct error ignored = {0};
    struct buffer path = {0};
    buffer_printf(&path, "%s/%.*s", whole->work->build->out_path, (int)(twin->name - twin->path),
                  twin->path);
    struct host_file *folder = S_ISREG(twin->status.st_mode)
                                   ? host_file_open_anchor(buffer_string(&path), &ignored)
                                   : NULL;
    struct host_file *file = folder ? host_file_open_child(folder, twin->name, &ignored) : NULL;
    bool is_same = false;
    if (file)
        source_compare(&file->source, content, &is_same, &ignored);
    host_file_release(file);
    host_file_release(folder);
    buffer_free(&path);
    return is_same;
}

/* Removes a file that an earlier run wrote, and the folders that this leaves empty. */
static void remove_ours(struct whole *whole, const char *path)
{
    struct twin twin = twin_at(whole, path);
    struct ledger_line *line = find_ours(whole, &twin);
    bool is_removed = line && unlinkat(twin.folder, twin.name, 0) == 0;
    twin_close(&twin);
    if (!is_removed)
        return;
    line->is_dropped = whole->work->build->has_begun_copying = true;
    char folder[PATH_MAX];
    snprintf(folder, sizeof folder, "%s", path);
    for (char *slash; (slash = strrchr(folder, '/'));) {
        *slash = '\0';
        if (unlinkat(whole->out, folder, AT_REMOVEDIR) != 0)
            break;
    }
}

static void check_target(struct whole *whole, const struct change *change, const char *path)
{
    struct twin twin = twin_at(whole, path);
    if (twin.status.st_mode && !find_ours(whole, &twin) &&
        !has_content(whole, &twin, change->stored) &&
        !has_content(whole, &twin, change->origin.stored.stored))
        log_error(whole->work->log, place_in_out(whole, path),
                  "the edits change it, but the game or somebody else has written it; move it away "
                  "to have it built");
    twin_close(&twin);
}

/* Notes each file that write_output() will write. A disc or a zip becomes a folder of those. */
static void list_edited(struct whole *whole)
{
    for (const struct change *change = whole->work->first_change; change; change = change->next) {
        struct buffer path = {0};
        if (!change->is_output)
            continue;
        change_append_out_path(change, &path);
        check_target(whole, change, buffer_string(&path));
        ledger_put(&whole->edited, (struct ledger_line){buffer_string(&path), .is_edited = true});
        struct origin image = origin_real_file(&change->origin);
        path.size = 0;
        origin_append_path(&image, &path);
        bool is_member = image.entry.node != change->origin.entry.node;
        if (is_member)
            ledger_sort(&whole->edited);
        if (is_member && !ledger_find(&whole->edited, buffer_string(&path))) {
            ledger_put(&whole->edited, (struct ledger_line){buffer_string(&path)});
            log_warning(whole->work->log, place_in_out(whole, buffer_string(&path)),
                        "the image itself is not rebuilt; this folder has its changed files, for a "
                        "mod loader or an image tool");
        }
        buffer_free(&path);
    }
    ledger_sort(&whole->edited);
}

/* A copy of an image is in the way of its loose files, and loose files without an edit must go. */
static void clear_the_way(struct whole *whole)
{
    for (size_t i = 0; i < whole->ledger.sorted_count; i++) {
        const struct ledger_line *old = &whole->ledger.lines.items[i];
        const struct ledger_line *now = ledger_find(&whole->edited, old->path);
        if (now ? !now->is_edited : old->is_edited)
            remove_ours(whole, old->path);
    }
}

static void note_written(struct whole *whole, struct twin *twin, bool is_edited)
{
    const struct host_stamp *source = twin->source ? &twin->source->stamp : &(struct host_stamp){0};
    look(twin);
    ledger_put(&whole->ledger, (struct ledger_line){twin->path,
                                                    is_edited,
                                                    stamp_of(&twin->status),
                                                    {source->size, source->modified.tv_sec,
                                                     source->modified.tv_nsec}});
}

static bool copy_file(struct whole *whole, struct twin *twin, struct error *error)
{
    struct source *bytes = &twin->source->source;
    const struct host_stamp *stamp = &twin->source->stamp;
    struct build_progress *progress = &whole->work->build->progress;
    struct new_file file;
    bool ok = new_file_create_unnamed(&file, twin->folder, (stamp->mode & 0777) | S_IRUSR | S_IWUSR,
                                      error);
    for (uint64_t at = 0; ok && at < bytes->size; at += PIECE) {
        size_t size = min_u64(PIECE, bytes->size - at);
        ok = interrupt_check(error) && source_read(bytes, at, whole->piece, size, error) &&
             new_file_write(&file, whole->piece, size, error);
        whole->copied_bytes += size;
        progress->total = progress->done = megabytes(whole->copied_bytes);
    }
    if (ok)
        futimens(file.descriptor, (struct timespec[]){stamp->modified, stamp->modified});
    ok = ok && new_file_publish(&file, twin->folder, twin->name, twin->status.st_mode, error);
    new_file_discard(&file);
    whole->copied_count += ok;
    return ok;
}

static bool update_file(struct whole *whole, struct twin *twin, struct error *error)
{
    const struct host_stamp *stamp = &twin->source->stamp;
    struct file_stamp source = {stamp->size, stamp->modified.tv_sec, stamp->modified.tv_nsec};
    const struct ledger_line *known = ledger_find(&whole->ledger, twin->path);
    bool is_current = known && !known->is_dropped && stamps_match(known->source, source);
    if (twin->status.st_mode && is_current)
        return true;
    if (!twin->status.st_mode || find_ours(whole, twin)) {
        if (!copy_file(whole, twin, error))
            return false;
    } else if (!has_content(whole, twin, &twin->source->source)) {
        log_warning(whole->work->log, place_in_out(whole, twin->path),
                    "it is left alone, as the game or somebody else has written it; remove it to "
                    "get SOURCE's");
        return true;
    }
    note_written(whole, twin, false);
    return true;
}

/* A link that leads into SOURCE must lead into OUT instead, or the game would write through it. */
static bool copy_link(struct whole *whole, const struct twin *twin, struct error *error)
{
    char stated[PATH_MAX] = "";
    struct buffer path = {0};
    struct buffer target = {0};
    buffer_printf(&path, "%s/%s", whole->source_top, twin->path);
    char *resolved = realpath(buffer_string(&path), NULL);
    bool ok =
        readlink(buffer_string(&path), stated, sizeof stated - 1) > 0 || fail_errno(error, errno);
    const char *real = resolved ? resolved : stated;
    if (*stated != '/' && !strstr(stated, "..")) {
        buffer_append_string(&target, stated);
    } else if (path_is_within(real, whole->source_top)) {
        for (const char *slash = twin->path; (slash = strchr(slash, '/')); slash++)
            buffer_append_string(&target, "../");
        const char *below = real + strlen(whole->source_top);
        buffer_append_string(&target, *below ? below + 1 : ".");
    } else {
        buffer_append_string(&target, real);
    }
    ok = ok && buffer_ok(&target, error) &&
         (symlinkat(buffer_string(&target), twin->folder, twin->name) == 0 ||
          fail_errno(error, errno));
    free(resolved);
    buffer_free(&path);
    buffer_free(&target);
    return ok;
}

static void copy_name(struct whole *whole, struct host_file *source, int folder, const char *name,
                      const char *path);

static bool copy_folder(struct whole *whole, struct host_file *source, int folder, const char *path,
                        struct error *error)
{
    struct name_list list = {0};
    struct buffer below = {0};
    int descriptor = host_file_pin(source, error);
    bool ok = descriptor >= 0 && host_folder_list(descriptor, &list, error);
    if (descriptor >= 0)
        host_file_unpin(source);
    for (size_t i = 0; ok && i < list.count && work_goes_on(whole->work); i++, below.size = 0) {
        buffer_printf(&below, "%s%s%s", path, *path ? "/" : "", list.names[i].name);
        ok = buffer_ok(&below, error) && (below.size < PATH_MAX || fail_errno(error, ENAMETOOLONG));
        if (ok && strcmp(buffer_string(&below), LEDGER_NAME) != 0)
            copy_name(whole, source, folder, list.names[i].name, buffer_string(&below));
    }
    buffer_free(&below);
    arena_free(&list.arena);
    return ok;
}

static bool copy_twin(struct whole *whole, struct twin *twin, struct error *error)
{
    mode_t mode = twin->source->stamp.mode;
    const struct ledger_line *edited = ledger_find(&whole->edited, twin->path);
    if (edited && edited->is_edited && mode & S_IXUSR)
        return host_folder_set_mode(twin->folder, twin->name, twin->status.st_mode | mode, error);
    if (edited)
        return true;
    if (S_ISREG(mode))
        return update_file(whole, twin, error);
    if (S_ISLNK(mode))
        return twin->status.st_mode || copy_link(whole, twin, error);
    if (!S_ISDIR(mode) || storage_of(twin->source->stamp.device) == STORAGE_GLYPHFS) {
        log_warning(whole->work->log, place_in_out(whole, twin->path),
                    "it is a special file or a glyphfs mount, and is left out");
        return true;
    }
    int folder = host_folder_make_below(twin->folder, twin->name, error);
    bool ok = folder >= 0 && copy_folder(whole, twin->source, folder, twin->path, error);
    if (folder >= 0)
        close(folder);
    return ok;
}

static void copy_name(struct whole *whole, struct host_file *source, int folder, const char *name,
                      const char *path)
{
    struct error error = {0};
    struct buffer absolute = {0};
    struct twin twin = {host_file_open_child(source, name, &error), folder, name, path};
    look(&twin);
    buffer_printf(&absolute, "%s/%s", whole->work->build->out_path, path);
    /* SOURCE or EDITS may lie inside OUT. A symlink there is never entered. */
    bool may_be_input = S_ISDIR(twin.status.st_mode);
    if (!twin.source ||
        (may_be_input &&
         !write_guard_check_name(whole->work->build->guard, buffer_string(&absolute), &error)) ||
        !copy_twin(whole, &twin, &error))
        log_failure(whole->work->log, place_in_out(whole, path), &error);
    host_file_release(twin.source);
    buffer_free(&absolute);
}

/* A font that is SOURCE by itself needs the textures that lie beside it. */
static void copy_companions(struct whole *whole, struct host_file *top, const struct origin *source)
{
    struct error ignored = {0};
    struct open_document font;
    if (source->kind != ORIGIN_REAL_FILE || !entry_open_document(source->entry, &font, &ignored))
        return;
    for (size_t i = 0; i < font.document->companions.count; i++) {
        struct origin page;
        struct entry entry = origin_companion(&font, i);
        if (entry.node && origin_of(entry, &page, &ignored) &&
            page.folder.node == source->folder.node)
            copy_name(whole, top, whole->out, page.stored.name, page.stored.name);
    }
    entry_close_document(&font);
}

/* SOURCE's real file or folder is copied, also if SOURCE itself lies deeper. */
static bool copy_source(struct whole *whole, struct error *error)
{
    struct tree *tree = whole->work->build->tree;
    const char *real_path = tree_real_path(tree);
    const char *name = path_last_name(real_path);
    struct origin source;
    struct buffer top_path = {0};
    if (!origin_of(tree_root(tree), &source, error))
        return false;
    bool is_folder = entry_is_real_folder(source.entry);
    buffer_append(&top_path, real_path,
                  is_folder ? strlen(real_path) : max_u64(1, (size_t)(name - real_path) - 1));
    whole->source_top = buffer_string(&top_path);
    struct host_file *top = host_file_open_anchor(whole->source_top, error);
    if (top && is_folder) {
        copy_folder(whole, top, whole->out, "", error);
    } else if (top) {
        copy_name(whole, top, whole->out, name, name);
        copy_companions(whole, top, &source);
    }
    host_file_release(top);
    buffer_free(&top_path);
    return error->kind == ERROR_NONE;
}

static void finish(struct whole *whole, struct error *error)
{
    struct build *build = whole->work->build;
    build->has_begun_copying = true;
    for (size_t i = 0; i < whole->edited.lines.count; i++) {
        struct twin twin = twin_at(whole, whole->edited.lines.items[i].path);
        if (whole->edited.lines.items[i].is_edited)
            note_written(whole, &twin, true);
        twin_close(&twin);
    }
    build->progress = (struct build_progress){.what = "MB copied"};
    if (ledger_save(&whole->ledger, whole->out, error))
        copy_source(whole, error);
    ledger_save(&whole->ledger, whole->out, error);
    buffer_printf(&build->report, "Copied %u other file%s (%.1f MB)\n", whole->copied_count,
                  whole->copied_count == 1 ? "" : "s", (double)whole->copied_bytes / 1e6);
}

void write_whole_game(struct work *work)
{
    struct error error = {0};
    const char *out_path = work->build->out_path;
    struct whole whole = {work, .out = open(out_path, O_RDONLY | O_DIRECTORY | O_CLOEXEC),
                          .piece = allocate(1, PIECE, &error)};
    if (whole.piece && (whole.out < 0 || ledger_load(&whole.ledger, whole.out, &error)))
        list_edited(&whole);
    if (array_ok(&whole.edited.lines, &error) && error.kind == ERROR_NONE &&
        work->log->error_count == 0) {
        clear_the_way(&whole);
        write_output(work);
        if (whole.out < 0 && work->log->error_count == 0)
            whole.out = host_folder_make(out_path, &error);
        if (whole.out >= 0 && work->log->error_count == 0)
            finish(&whole, &error);
    }
    if (error.kind != ERROR_NONE)
        log_failure(work->log, place_at(work->build->out_name), &error);
    if (whole.out >= 0)
        close(whole.out);
    ledger_free(&whole.ledger);
    ledger_free(&whole.edited);
    free(whole.piece);
}
