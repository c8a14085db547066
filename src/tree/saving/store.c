#include "tree/saving/store.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <unistd.h>

#include "base/hash.h"
#include "base/new_file.h"
#include "tree/edits/pairing.h"
#include "tree/nodes/tree_state.h"

bool store_find(struct store *store, struct node *font, struct error *error)
{
    struct open_document original;
    struct buffer font_path = {0};
    *store = (struct store){font->tree};
    if (!entry_open_original((struct entry){.node = font}, &original, error))
        return false;
    bool ok = choose_font_folder(font->tree->options.edits, font,
                                 origin_font_job(&original, &font_path), &store->path, error);
    entry_close_document(&original);
    buffer_free(&font_path);
    return ok;
}

void store_free(struct store *store)
{
    buffer_free(&store->path);
}

int store_open(struct store *store, const char *folder, struct error *error)
{
    struct buffer path = {0};
    buffer_printf(&path, "%s/%s", buffer_string(&store->path), folder);
    int descriptor = buffer_ok(&path, error)
                         ? edit_path_open(store->tree->options.edits, buffer_string(&path), error)
                         : -1;
    buffer_free(&path);
    return descriptor;
}

/* Some filesystems cannot be asked to, and have nothing to write. */
static bool make_durable(int descriptor, struct error *error)
{
    return fsync(descriptor) == 0 || errno == EINVAL || errno == ENOSYS || fail_errno(error, errno);
}

/* A new folder is on the disk only once those around it are, up to the one that holds EDITS. */
static void make_way_durable(int folder, const char *path_below_edits)
{
    struct buffer up = {0};
    buffer_append_string(&up, "..");
    for (const char *slash = path_below_edits; slash; slash = strchr(slash + 1, '/')) {
        int parent = openat(folder, buffer_string(&up), O_RDONLY | O_DIRECTORY | O_CLOEXEC);
        if (parent >= 0) {
            fsync(parent);
            close(parent);
        }
        buffer_append_string(&up, "/..");
    }
    buffer_free(&up);
}

static int open_to_write(struct store *store, const struct overlaid_file *file, struct error *error)
{
    const struct tree_options *options = &store->tree->options;
    struct buffer path = {0};
    buffer_printf(&path, "%s/%s%s%s", buffer_string(&store->path), file->folder,
                  *file->folder ? "/" : "", file->name);
    bool is_allowed =
        buffer_ok(&path, error) && write_guard_check(options->guard, buffer_string(&path), error);
    int folder = is_allowed ? store_open(store, file->folder, error) : -1;
    if (folder < 0 && error->kind == ERROR_NONE && !file->is_removed) {
        path.size -= strlen(file->name);
        const char *below = buffer_string(&path) + strlen(options->edits);
        int top = host_folder_make(options->edits, error);
        folder = top >= 0 ? host_folder_make_below(top, below, error) : -1;
        if (top >= 0)
            close(top);
        if (folder >= 0)
            make_way_durable(folder, below);
    }
    buffer_free(&path);
    return folder;
}

/* An overlay has files of the font's folder and of its three folders. */
struct targets {
    const char *names[4];
    int descriptors[4];
    size_t count;
};

static int target_of(struct targets *targets, struct store *store, const struct overlaid_file *file,
                     struct error *error)
{
    int folder = open_to_write(store, file, error);
    for (size_t i = 0; folder >= 0 && i < targets->count; i++) {
        if (strcmp(targets->names[i], file->folder) == 0) {
            close(folder);
            return targets->descriptors[i];
        }
    }
    if (folder >= 0) {
        targets->names[targets->count] = file->folder;
        targets->descriptors[targets->count++] = folder;
    }
    return folder;
}

static bool stage(struct new_file *staged, int folder, const struct overlaid_file *file,
                  struct error *error)
{
    return buffer_ok(&file->bytes, error) && new_file_create_unnamed(staged, folder, 0666, error) &&
           new_file_write(staged, file->bytes.bytes, file->bytes.size, error) &&
           make_durable(staged->descriptor, error);
}

bool store_commit(struct store *store, const struct overlay *overlay, struct error *error)
{
    struct targets targets = {0};
    struct new_file *staged = allocate(overlay->count + 1, sizeof *staged, error);
    size_t count = 0;
    for (;
         staged && count < overlay->count && array_ok(overlay, error) && error->kind == ERROR_NONE;
         count++) {
        const struct overlaid_file *file = &overlay->items[count];
        staged[count] =
            (struct new_file){target_of(&targets, store, file, error), .descriptor = -1};
        if (staged[count].folder >= 0 && !file->is_removed)
            stage(&staged[count], staged[count].folder, file, error);
    }
    for (size_t i = 0; i < count && error->kind == ERROR_NONE; i++)
        new_file_close(&staged[i], error);
    for (size_t i = 0; i < count && error->kind == ERROR_NONE; i++) {
        const struct overlaid_file *file = &overlay->items[i];
        if (!file->is_removed)
            new_file_publish(&staged[i], staged[i].folder, file->name, true, error);
        else if (staged[i].folder >= 0 && unlinkat(staged[i].folder, file->name, 0) != 0 &&
                 errno != ENOENT)
            fail_errno(error, errno);
    }
    for (size_t i = 0; i < count; i++)
        new_file_discard(&staged[i]);
    for (size_t i = 0; i < targets.count; i++) {
        make_durable(targets.descriptors[i], error);
        close(targets.descriptors[i]);
    }
    free(staged);
    return error->kind == ERROR_NONE;
}

void overlay_put(struct overlay *overlay, const char *folder, const char *name,
                 const struct buffer *bytes)
{
    struct overlaid_file file = {folder, .is_removed = !bytes};
    struct overlaid_file *old = overlay_find(overlay, folder, name);
    size_t count = overlay->count;
    snprintf(file.name, sizeof file.name, "%s", name);
    if (bytes)
        buffer_append(&file.bytes, bytes->bytes, bytes->size);
    overlay->failed |= file.bytes.failed || (bytes && bytes->failed);
    if (old) {
        buffer_free(&old->bytes);
        *old = file;
        return;
    }
    array_push(overlay, file);
    if (overlay->count == count)
        buffer_free(&file.bytes);
}

const char *overlay_keep(struct overlay *overlay, const char *why, const char *folder,
                         const char *name, const struct buffer *bytes)
{
    char kept[LIMIT_NAME_BYTES + 1];
    snprintf(kept, sizeof kept, "%s%012jX-%.200s", why,
             (uintmax_t)hash_bytes(0, bytes->bytes, bytes->size) >> 16, name);
    overlay_put(overlay, folder, kept, bytes);
    const struct overlaid_file *file = overlay_find(overlay, folder, kept);
    return file ? file->name : "";
}

void overlay_free(struct overlay *overlay)
{
    for (size_t i = 0; i < overlay->count; i++)
        buffer_free(&overlay->items[i].bytes);
    array_free(overlay);
}
