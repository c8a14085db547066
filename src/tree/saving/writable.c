#include "tree/saving/writable.h"

#include <errno.h>
#include <fcntl.h>

#include "base/clock.h"
#include "base/hash.h"
#include "edits/files.h"
#include "tree/folders/root.h"
#include "tree/nodes/tree_state.h"
#include "tree/saving/desk.h"
#include "tree/saving/names.h"

#define LIMIT_OPEN_BYTES (1024 * MIB) /* in all open files */

enum {
    /* Some programs create a file, close it, and only then open it to write. */
    EMPTY_FILE_MILLISECONDS = 1500
};

struct open_file {
    struct node *node;
    pthread_mutex_t lock; /* for the rest */
    struct buffer bytes;
    uint64_t seen; /* the digest of what the name showed when it was opened, or last saved */
    bool appends;
    bool is_changed;
    bool is_new;
};

static _Atomic uint64_t open_bytes;
static _Thread_local pid_t caller;

void writable_set_caller(pid_t process)
{
    caller = process;
}

static struct spot spot_of(const struct node *file)
{
    return spot_in(file->parent, file->name);
}

/* The node of the name that the file has now. The one that is given holds it. */
static struct node *follow_renames(struct node *file)
{
    for (;;) {
        pthread_mutex_lock(&file->lock);
        struct node *next = file->moved_to;
        pthread_mutex_unlock(&file->lock);
        if (!next)
            return file;
        file = next;
    }
}

/* Release the folder whatever the outcome. */
static bool find_spot(struct entry *folder, const char *name, struct spot *spot,
                      struct error *error)
{
    if (!root_see_through(*folder, folder, error))
        return false;
    *spot = spot_in(*folder, name);
    return true;
}

bool entry_is_writable(struct entry entry)
{
    struct entry folder;
    if (entry.node->is_writable || !entry.node->tree->desk ||
        !root_see_through(entry, &folder, &(struct error){0}))
        return entry.node->is_writable;
    bool takes_saves = folder_takes_saves(folder);
    entry_release(folder);
    return takes_saves;
}

static struct node *node_for(struct entry folder, const char *name, struct error *error)
{
    struct node_key key = {.parent = folder, .kind = NODE_MADE, .name = name};
    struct node *node = node_find(folder.node->tree, key);
    if (node || !(node = node_create(folder.node->tree, key, error)))
        return node;
    node->is_writable = true;
    return node_register(node);
}

/* -1 unless a program has written to the file, or created it, and that is not saved yet. */
static int64_t unsaved_size(struct node *file, bool *is_new)
{
    pthread_mutex_lock(&file->lock);
    int64_t size = file->unsaved_size - 1;
    *is_new = file->exists_until > 0 && file->exists_until > milliseconds_now();
    pthread_mutex_unlock(&file->lock);
    return size;
}

static void set_unsaved(struct node *file, int64_t size, int64_t exists_until)
{
    pthread_mutex_lock(&file->lock);
    file->unsaved_size = size + 1;
    file->exists_until = exists_until;
    pthread_mutex_unlock(&file->lock);
}

bool writable_stat(struct entry file, struct stat *status, struct error *error)
{
    struct node *node = follow_renames(file.node);
    struct error failure = {0};
    bool is_new;
    int64_t size = unsaved_size(node, &is_new);
    struct stat own;
    if (!node->is_removed && spot_stat(spot_of(node), &own, &failure)) {
        status->st_mode = own.st_mode;
        status->st_size = own.st_size;
        status->st_mtim = own.st_mtim;
    } else if (!node->is_removed && (failure.code != ENOENT || (!is_new && size < 0))) {
        return fail_with(error, &failure);
    }
    status->st_size = size >= 0 ? size : status->st_size;
    return true;
}

bool writable_find(struct entry folder, const char *name, bool is_known, struct entry *found,
                   struct error *error)
{
    struct node *node = node_for(folder, name, error);
    *found = (struct entry){.node = node};
    if (!node || is_known ||
        (desk_is_vacant(node, caller) ? fail_errno(error, ENOENT)
                                      : writable_stat(*found, &(struct stat){0}, error)))
        return node;
    node_release(node);
    *found = (struct entry){0};
    return false;
}

static uint64_t digest_of(const struct buffer *bytes)
{
    return hash_bytes(0, bytes->bytes, bytes->size);
}

/* Also tells stat(2) of the new size. */
static bool resize(struct open_file *file, uint64_t size, struct error *error)
{
    struct buffer *bytes = &file->bytes;
    size_t old_size = bytes->size;
    if (size > LIMIT_EDITS_FILE_BYTES)
        return fail_system(error, EFBIG, "a file in EDITS has a limit of %d MiB",
                           (int)(LIMIT_EDITS_FILE_BYTES / MIB));
    if (size > old_size && open_bytes + size - old_size > LIMIT_OPEN_BYTES)
        return fail_system(error, ENOSPC, "the open files have a limit of %d MiB in all",
                           (int)(LIMIT_OPEN_BYTES / MIB));
    if (size > old_size && !buffer_reserve(bytes, size - old_size)) {
        bytes->failed = false;
        return fail_memory(error);
    }
    if (size > old_size)
        memset(bytes->bytes + old_size, 0, size - old_size);
    bytes->size = size;
    open_bytes += size - old_size;
    file->is_changed = true;
    set_unsaved(follow_renames(file->node), (int64_t)size, file->is_new ? INT64_MAX : 0);
    return true;
}

struct open_file *file_open(struct entry entry, int flags, struct error *error)
{
    struct open_file *file = allocate(1, sizeof *file, error);
    struct node *node = follow_renames(entry.node);
    struct error failure = {0};
    if (!file)
        return NULL;
    *file = (struct open_file){node_retain(entry.node), .appends = flags & O_APPEND};
    pthread_mutex_init(&file->lock, NULL);
    bool was_just_created;
    bool exists = spot_read(spot_of(node), &file->bytes, &failure);
    bool is_awaited =
        unsaved_size(node, &was_just_created) >= 0 || was_just_created || flags & O_CREAT;
    open_bytes += file->bytes.size;
    file->seen = digest_of(&file->bytes);
    file->is_new = !exists && (flags & O_ACCMODE) != O_RDONLY;
    /* A name that has gone since the kernel looked it up makes the kernel look again. */
    if (!exists && (failure.code != ENOENT || !is_awaited))
        fail_with(error, failure.code == ENOENT ? &(struct error){ERROR_SYSTEM, ESTALE} : &failure);
    else if (open_bytes > LIMIT_OPEN_BYTES)
        fail_errno(error, ENFILE);
    else if (file->is_new || flags & O_TRUNC)
        resize(file, 0, error);
    if (error->kind == ERROR_NONE)
        return file;
    file_close(file);
    return NULL;
}

static bool save_editors_file(struct spot spot, const struct buffer *bytes, struct error *error)
{
    desk_lock(spot.font->tree);
    bool ok = spot_save(spot, bytes, false, error);
    desk_unlock(spot.font->tree);
    return ok;
}

struct open_file *file_create(struct entry folder, const char *name, int flags, mode_t mode,
                              struct entry *created, struct error *error)
{
    struct spot spot = {NAME_READ_ONLY};
    struct open_file *file = NULL;
    *created = (struct entry){0};
    if (find_spot(&folder, name, &spot, error) &&
        (spot.kind != NAME_READ_ONLY || fail_errno(error, EROFS)))
        created->node = node_for(folder, name, error);
    bool is_missing = created->node && spot.kind == NAME_OF_EDITOR &&
                      !spot_stat(spot, &(struct stat){0}, &(struct error){0});
    if (is_missing && save_editors_file(spot, &(struct buffer){0}, error))
        spot_set_status(spot, S_IFREG | mode, (struct timespec){.tv_nsec = UTIME_OMIT}, error);
    if (created->node && error->kind == ERROR_NONE) {
        desk_occupy(created->node);
        file =
            file_open(*created, flags | O_CREAT | (spot.kind == NAME_OF_FONT ? O_TRUNC : 0), error);
    }
    if (!file)
        entry_release(*created);
    entry_release(folder);
    return file;
}

bool file_read(struct open_file *file, uint64_t offset, size_t size, struct buffer *out,
               struct error *error)
{
    out->size = 0;
    pthread_mutex_lock(&file->lock);
    if (offset < file->bytes.size)
        buffer_append(out, file->bytes.bytes + offset,
                      bytes_before(file->bytes.size, offset, size));
    pthread_mutex_unlock(&file->lock);
    return buffer_ok(out, error);
}

bool file_write(struct open_file *file, uint64_t offset, const void *bytes, size_t size,
                struct error *error)
{
    pthread_mutex_lock(&file->lock);
    offset = file->appends ? file->bytes.size : offset;
    bool ok = resize(file, max_u64(file->bytes.size, offset + size), error);
    if (ok && size > 0)
        memcpy(file->bytes.bytes + offset, bytes, size);
    pthread_mutex_unlock(&file->lock);
    return ok;
}

bool file_resize(struct open_file *file, uint64_t size, struct error *error)
{
    pthread_mutex_lock(&file->lock);
    bool ok = resize(file, size, error);
    pthread_mutex_unlock(&file->lock);
    return ok;
}

uint64_t file_size(struct open_file *file)
{
    pthread_mutex_lock(&file->lock);
    uint64_t size = file->bytes.size;
    pthread_mutex_unlock(&file->lock);
    return size;
}

static uint64_t digest_shown(struct spot spot)
{
    struct buffer bytes = {0};
    spot_read(spot, &bytes, &(struct error){0});
    uint64_t digest = digest_of(&bytes);
    buffer_free(&bytes);
    return digest;
}

static bool save_open_file(struct open_file *file, struct error *error)
{
    struct tree *tree = file->node->tree;
    desk_lock(tree);
    struct node *node = follow_renames(file->node);
    struct spot spot = spot_of(node);
    tree->save_count++;
    bool has_missed_a_change = spot.kind == NAME_OF_FONT && digest_shown(spot) != file->seen;
    bool ok = node->is_removed || spot_save(spot, &file->bytes, has_missed_a_change, error);
    desk_unlock(tree);
    /* A refusal is told once. After a full disk, the program may make room and try again. */
    file->is_changed = !ok && error->kind == ERROR_SYSTEM;
    file->is_new &= !ok;
    set_unsaved(node, -1, file->is_new ? INT64_MAX : 0);
    return ok;
}

bool file_save(struct open_file *file, struct error *error)
{
    pthread_mutex_lock(&file->lock);
    bool waits = file->bytes.size == 0 && spot_of(follow_renames(file->node)).kind == NAME_OF_FONT;
    bool ok = !file->is_changed || waits || save_open_file(file, error);
    pthread_mutex_unlock(&file->lock);
    return ok;
}

void file_close(struct open_file *file)
{
    /* What was written through a memory mapping arrives only after the last close(2). */
    file_save(file, &(struct error){0});
    bool stays = file->is_new && file->bytes.size == 0;
    if (file->is_changed || file->is_new)
        set_unsaved(follow_renames(file->node), -1,
                    stays ? milliseconds_now() + EMPTY_FILE_MILLISECONDS : 0);
    open_bytes -= file->bytes.size;
    buffer_free(&file->bytes);
    pthread_mutex_destroy(&file->lock);
    node_release(file->node);
    free(file);
}

/* The next file of that name is another one. `successor` is what this one is called now, or NULL.
 */
static void leave_name(struct node *node, struct node *successor)
{
    node_retire(node);
    pthread_mutex_lock(&node->lock);
    node->moved_to = node_retain(successor);
    node->is_removed = !successor && spot_of(node).kind == NAME_OF_EDITOR;
    pthread_mutex_unlock(&node->lock);
}

bool entry_append_refusal(struct entry entry, struct buffer *out)
{
    struct entry seen;
    bool has_one = entry.node->tree->desk && root_see_through(entry, &seen, &(struct error){0});
    if (!has_one)
        return false;
    has_one = desk_append_refusal(node_behind(seen.node), out);
    entry_release(seen);
    return has_one;
}

/* Deleting the error.txt of a refused save dismisses it. */
static bool dismiss_refusal(struct spot spot, struct error *error)
{
    struct buffer text = {0};
    bool is_refusal = spot.folder && !*spot.folder && strcmp(spot.name, "error.txt") == 0 &&
                      desk_append_refusal(spot.font, &text);
    buffer_free(&text);
    if (is_refusal)
        desk_set_refusal(spot.font, NULL);
    return is_refusal || fail_errno(error, EROFS);
}

bool entry_remove(struct entry folder, const char *name, struct error *error)
{
    struct spot spot = {NAME_READ_ONLY};
    struct node *node = NULL;
    if (find_spot(&folder, name, &spot, error) && spot.kind == NAME_READ_ONLY)
        dismiss_refusal(spot, error);
    else if (error->kind == ERROR_NONE)
        node = node_for(folder, name, error);
    if (node) {
        desk_lock(node->tree);
        if (spot_save(spot, NULL, false, error))
            leave_name(node, NULL);
        if (error->kind == ERROR_NONE && spot.kind == NAME_OF_FONT && caller)
            desk_vacate(node, caller);
        desk_unlock(node->tree);
    }
    node_release(node);
    entry_release(folder);
    return error->kind == ERROR_NONE;
}

/*
 * A font's file that becomes an editor's is a backup, so its edit stays until the new version
 * comes. One that gets another glyph's name has moved there.
 */
static bool move(struct node *from, struct node *to, struct error *error)
{
    struct spot old = spot_of(from);
    struct spot new = spot_of(to);
    struct buffer bytes = {0};
    struct stat status;
    bool is_edit_moved = old.kind == NAME_OF_FONT && new.kind == NAME_OF_FONT;
    bool ok = spot_stat(old, &status, error) && spot_read(old, &bytes, error);
    /* Two names of one glyph show the same file, and there is nothing to move. */
    bool is_same = ok && is_edit_moved && spots_are_one(old, new);
    ok = ok && (is_same || (spot_save(new, &bytes, is_edit_moved, error) &&
                            spot_set_status(new, status.st_mode, status.st_mtim, error)));
    if (ok && !is_same && (old.kind == NAME_OF_EDITOR || is_edit_moved))
        spot_save(old, NULL, false, &(struct error){0});
    buffer_free(&bytes);
    if (ok && old.kind == NAME_OF_FONT && !is_edit_moved)
        desk_vacate(from, 0);
    return ok;
}

static bool rename_nodes(struct node *from, struct node *to, bool may_replace, struct error *error)
{
    if (!may_replace && !desk_is_vacant(to, caller) &&
        spot_stat(spot_of(to), &(struct stat){0}, &(struct error){0}))
        return fail_errno(error, EEXIST);
    if (from == to || !move(from, to, error))
        return from == to;
    leave_name(to, NULL);
    struct node *successor = node_for(to->parent, to->name, &(struct error){0});
    leave_name(from, successor);
    desk_occupy(to);
    node_release(successor);
    return true;
}

bool entry_rename(struct entry folder, const char *name, struct entry new_folder,
                  const char *new_name, bool may_replace, struct error *error)
{
    struct spot old = {NAME_READ_ONLY};
    struct spot new = {NAME_READ_ONLY};
    bool ok = find_spot(&folder, name, &old, error);
    ok &= find_spot(&new_folder, new_name, &new, error);
    ok = ok &&
         ((old.kind != NAME_READ_ONLY && new.kind != NAME_READ_ONLY) || fail_errno(error, EROFS));
    struct node *from = ok ? node_for(folder, name, error) : NULL;
    struct node *to = from ? node_for(new_folder, new_name, error) : NULL;
    if (to) {
        desk_lock(to->tree);
        rename_nodes(from, to, may_replace, error);
        desk_unlock(to->tree);
    }
    node_release(from);
    node_release(to);
    entry_release(folder);
    entry_release(new_folder);
    return error->kind == ERROR_NONE;
}

bool entry_set_status(struct entry entry, mode_t mode, struct timespec modified,
                      struct error *error)
{
    if (!entry.node->is_writable)
        return entry_is_writable(entry) || fail_errno(error, EROFS);
    struct node *node = follow_renames(entry.node);
    return node->is_removed || spot_set_status(spot_of(node), mode, modified, error);
}
