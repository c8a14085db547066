#include "cli/extract/output.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "base/host_folder.h"
#include "base/new_file.h"

enum {
    COPY_CHUNK = 1 << 20
};

static struct output_folder *wrap_folder(struct output *output, int descriptor, const char *parent,
                                         const char *name, struct error *error)
{
    size_t size = strlen(parent) + strlen(name) + 2;
    struct output_folder *folder = calloc(1, sizeof *folder + size);
    if (!folder) {
        close(descriptor);
        fail_memory(error);
        return NULL;
    }
    folder->output = output;
    folder->descriptor = descriptor;
    atomic_init(&folder->references, 1);
    snprintf(folder->path, size, "%s%s%s", parent, *parent ? "/" : "", name);
    return folder;
}

struct output_folder *output_open_destination(struct output *output, struct error *error)
{
    int descriptor = host_folder_make(output->destination, error);
    return descriptor >= 0 ? wrap_folder(output, descriptor, "", "", error) : NULL;
}

static bool opens_as_folder(const char *path)
{
    struct error error = {0};
    struct stat status;
    if (lstat(path, &status) != 0 || !S_ISREG(status.st_mode))
        return false;
    enum document_kind kind = DOCUMENT_NONE;
    struct tree *tree = tree_open(path, &(struct tree_options){.show = SHOW_ALL}, &error);
    if (tree)
        entry_document_kind(tree_root(tree), &kind, &error);
    tree_close(tree);
    return kind != DOCUMENT_NONE;
}

/*
 * Whether what DEST has at this name may be entered or replaced. A font or an archive never gives
 * way to a folder: DEST may be another copy of the game, or somebody's EDITS.
 */
static bool check_place(const struct output *output, const struct output_folder *folder,
                        const char *name, bool wants_folder, struct error *error)
{
    struct buffer path = {0};
    buffer_printf(&path, "%s/%s%s%s",
                  strcmp(output->destination, "/") == 0 ? "" : output->destination, folder->path,
                  *folder->path ? "/" : "", name);
    bool ok = buffer_ok(&path, error) &&
              write_guard_check_name(output->guard, buffer_string(&path), error);
    if (ok && wants_folder && opens_as_folder(buffer_string(&path)))
        ok = fail_system(
            error, EEXIST,
            "a game's file is there, which not even --force removes; choose another DEST");
    buffer_free(&path);
    return ok;
}

static int make_folder(const struct output *output, const struct output_folder *above,
                       const char *name, mode_t mode, struct error *error)
{
    const int flags = O_RDONLY | O_DIRECTORY | O_NOFOLLOW | O_CLOEXEC;
    int parent = above->descriptor;
    if (mkdirat(parent, name, mode) != 0 &&
        !(errno == EEXIST ? check_place(output, above, name, true, error)
                          : fail_errno(error, errno)))
        return -1;
    int descriptor = openat(parent, name, flags);
    bool is_in_the_way = descriptor < 0 && (errno == ENOTDIR || errno == ELOOP);
    if (is_in_the_way && !output->overwrites)
        fail_system(error, EEXIST,
                    "something that is not a folder exists there; overwrite it with --force");
    else if (is_in_the_way && unlinkat(parent, name, 0) == 0 && mkdirat(parent, name, mode) == 0)
        descriptor = openat(parent, name, flags);
    if (descriptor < 0)
        fail_errno(error, errno);
    return descriptor;
}

struct output_folder *output_enter(struct output *output, struct output_folder *parent,
                                   const char *name, const struct stat *status)
{
    struct error error = {0};
    int descriptor = make_folder(output, parent, name, (status->st_mode & 0777) | S_IRWXU, &error);
    struct output_folder *folder =
        descriptor >= 0 ? wrap_folder(output, descriptor, parent->path, name, &error) : NULL;
    if (!folder) {
        progress_fail(&output->progress, "make folder", parent->path, name, &error);
        return NULL;
    }
    folder->modified = status->st_mtim;
    folder->keeps_time = true;
    if (parent->font) {
        folder->font_folder = parent;
        parent->references++;
    }
    return folder;
}

void output_release(struct output_folder *folder)
{
    if (!folder || atomic_fetch_sub(&folder->references, 1) != 1)
        return;
    if (folder->font)
        extracted_font_close(folder->font, folder->output, folder->descriptor);
    output_release(folder->font_folder);
    if (folder->keeps_time)
        futimens(folder->descriptor, (struct timespec[]){folder->modified, folder->modified});
    close(folder->descriptor);
    free(folder);
}

/* One file on its way. */
struct transfer {
    struct output_writer *writer;
    int folder;
    struct entry entry;
    struct stat status;
    struct new_file file;
    uint64_t size;
    struct error read_error;
    struct error write_error;
};

static bool write_bytes(struct transfer *transfer)
{
    const struct buffer *bytes = &transfer->writer->bytes;
    transfer->size += bytes->size;
    return new_file_write(&transfer->file, bytes->bytes, bytes->size, &transfer->write_error);
}

static bool write_content(struct transfer *transfer)
{
    struct output_writer *writer = transfer->writer;
    if (entry_is_generated(transfer->entry))
        return entry_render(transfer->entry, writer->compressor, &writer->bytes,
                            &transfer->read_error) &&
               write_bytes(transfer);
    do {
        if (writer->output->progress.is_stopped ||
            !entry_read(transfer->entry, transfer->size, COPY_CHUNK, &writer->bytes,
                        &transfer->read_error) ||
            !write_bytes(transfer))
            return false;
    } while (writer->bytes.size == COPY_CHUNK);
    return true;
}

static bool write_file(struct transfer *transfer)
{
    const struct stat *status = &transfer->status;
    if (!new_file_create(&transfer->file, transfer->folder, status->st_mode & 0777,
                         &transfer->write_error) ||
        !write_content(transfer))
        return false;
    futimens(transfer->file.descriptor, (struct timespec[]){status->st_mtim, status->st_mtim});
    return true;
}

static bool write_link(struct transfer *transfer)
{
    struct buffer *target = &transfer->writer->bytes;
    if (!entry_read_link(transfer->entry, target, &transfer->read_error) ||
        !new_file_create_link(&transfer->file, transfer->folder, buffer_string(target),
                              &transfer->write_error))
        return false;
    utimensat(transfer->folder, transfer->file.hidden_name,
              (struct timespec[]){transfer->status.st_mtim, transfer->status.st_mtim},
              AT_SYMLINK_NOFOLLOW);
    return true;
}

static bool publish(struct transfer *transfer, const struct output_folder *folder, const char *name)
{
    const struct output *output = transfer->writer->output;
    struct error *error = &transfer->write_error;
    if (output->overwrites && !check_place(output, folder, name, false, error))
        return false;
    return new_file_publish(&transfer->file, transfer->folder, name, output->overwrites, error);
}

void output_write(struct output_writer *writer, const struct output_folder *folder,
                  const char *name, struct entry entry)
{
    struct progress *progress = &writer->output->progress;
    struct transfer transfer = {
        .writer = writer, .folder = folder->descriptor, .entry = entry, .file.descriptor = -1};
    bool ok = entry_stat(entry, &transfer.status, &transfer.read_error);
    bool is_link = S_ISLNK(transfer.status.st_mode);
    if (ok && !S_ISREG(transfer.status.st_mode) && !is_link) {
        progress_note(progress, folder->path, name, "is a special file, and is left out");
    } else if (ok && (is_link ? write_link(&transfer) : write_file(&transfer)) &&
               publish(&transfer, folder, name)) {
        struct extracted_font *font =
            folder->font_folder ? folder->font_folder->font : folder->font;
        if (font)
            extracted_font_note(font, entry);
        progress->written++;
        progress->bytes += transfer.size;
    }
    new_file_discard(&transfer.file);
    if (transfer.read_error.kind != ERROR_NONE)
        progress_fail(progress, "read", folder->path, name, &transfer.read_error);
    else if (transfer.write_error.code == EEXIST)
        progress->existing++;
    else if (transfer.write_error.kind != ERROR_NONE)
        progress_fail(progress, "write", folder->path, name, &transfer.write_error);
    progress->handled++;
    progress_draw(progress);
}
