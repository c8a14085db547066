/* The requests of a writable mount. A read-only one is not given these handlers at all. */
#include <errno.h>
#include <limits.h>
#include <pthread.h>
#include <stdio.h>
#include <sys/statvfs.h>
#include <unistd.h>

#include "base/list.h"
#include "fuse/cancellation.h"
#include "tree/saving/writable.h"

/* An open file of the kernel's. */
struct handle {
    struct list in_all;
    struct open_file *file;
};

static pthread_mutex_t all_lock = PTHREAD_MUTEX_INITIALIZER;
static struct list all_handles = {&all_handles, &all_handles};

/* NULL for a file that cannot be written, which needs no state. */
static struct handle *handle_of(const struct fuse_file_info *info)
{
    /* NOLINTNEXTLINE(performance-no-int-to-ptr): libfuse's handle is a number */
    return info ? (struct handle *)(uintptr_t)info->fh : NULL;
}

/* The kernel orders a file's requests after its open, but a race detector cannot see that. */
static struct open_file *file_of(const struct fuse_file_info *info)
{
    pthread_mutex_lock(&all_lock);
    struct open_file *file = handle_of(info) ? handle_of(info)->file : NULL;
    pthread_mutex_unlock(&all_lock);
    return file;
}

static void close_handle(struct handle *handle)
{
    pthread_mutex_lock(&all_lock);
    list_remove(&handle->in_all);
    pthread_mutex_unlock(&all_lock);
    file_close(handle->file);
    free(handle);
}

void server_close_files(void)
{
    while (!list_is_empty(&all_handles))
        close_handle(CONTAINER_OF(all_handles.next, struct handle, in_all));
}

/* The page cache is by file, while each open file has bytes of its own; so the cache is not used.
 */
static bool hand_out(struct open_file *file, struct fuse_file_info *info, struct error *error)
{
    struct handle *handle = file ? allocate(1, sizeof *handle, error) : NULL;
    if (file && !handle)
        file_close(file);
    if (!handle)
        return false;
    pthread_mutex_lock(&all_lock);
    handle->file = file;
    list_append(&all_handles, &handle->in_all);
    pthread_mutex_unlock(&all_lock);
    info->fh = (uintptr_t)handle;
    info->direct_io = true;
    return true;
}

/* A save goes on to its end, even if the program has got a signal. */
static struct entry begin_change(fuse_req_t request, fuse_ino_t id)
{
    struct entry entry = server_begin(request, id);
    cancellation_end();
    return entry;
}

/* This only marks the kernel's attributes as old. It takes no lock that a request could hold. */
static void outdate_status(fuse_req_t request, fuse_ino_t id)
{
    const struct mount *mount = fuse_req_userdata(request);
    fuse_lowlevel_notify_inval_inode(mount->session, id, -1, 0);
}

/* Many programs ignore a failed close, and none can tell its cause, so that is passed on. */
static void answer_change(fuse_req_t request, struct entry entry, const struct error *error)
{
    const struct mount *mount = fuse_req_userdata(request);
    struct buffer refusal = {0};
    bool is_told = error->kind != ERROR_NONE && error->code != EROFS && error->code != EEXIST &&
                   mount->settings.tell_refusal && entry_append_refusal(entry, &refusal);
    fuse_reply_err(request, error->kind == ERROR_NONE ? 0 : error->code ? error->code : EIO);
    const char *cause = is_told ? strstr(buffer_string(&refusal), "cause: ") : NULL;
    if (cause)
        mount->settings.tell_refusal(cause + strlen("cause: "));
    buffer_free(&refusal);
}

static void open_file(fuse_req_t request, fuse_ino_t id, struct fuse_file_info *info)
{
    struct entry entry = server_begin(request, id);
    struct error error = {0};
    if (!entry_is_writable(entry)) {
        info->keep_cache = true;
        if ((info->flags & O_ACCMODE) != O_RDONLY || info->flags & O_TRUNC)
            fuse_reply_err(request, EROFS);
        else
            fuse_reply_open(request, info);
        return;
    }
    if (!hand_out(file_open(entry, info->flags, &error), info, &error)) {
        server_fail(request, entry, NULL, &error);
        return;
    }
    /* The size that the kernel remembers may be that of the font before a save under another name.
     */
    outdate_status(request, id);
    if (fuse_reply_open(request, info) != 0)
        close_handle(handle_of(info));
}

static void create_file(fuse_req_t request, fuse_ino_t id, const char *name, mode_t mode,
                        struct fuse_file_info *info)
{
    struct entry folder = begin_change(request, id);
    struct error error = {0};
    struct entry created;
    struct fuse_entry_param description;
    struct open_file *file = file_create(folder, name, info->flags, mode, &created, &error);
    bool is_open = hand_out(file, info, &error);
    if (!is_open || !server_describe(request, created, folder, &description, &error))
        fuse_reply_err(request, error.code);
    else if (fuse_reply_create(request, &description, info) == 0)
        return;
    if (is_open)
        close_handle(handle_of(info));
    if (file)
        entry_release(created);
}

static void read_file(fuse_req_t request, fuse_ino_t id, size_t size, off_t offset,
                      struct fuse_file_info *info)
{
    if (!handle_of(info)) {
        server_operations.read(request, id, size, offset, info);
        return;
    }
    struct entry entry = server_begin(request, id);
    struct error error = {0};
    struct buffer bytes = {0};
    if (file_read(file_of(info), (uint64_t)offset, size, &bytes, &error))
        fuse_reply_buf(request, (const char *)bytes.bytes, bytes.size);
    else
        server_fail(request, entry, NULL, &error);
    buffer_free(&bytes);
}

static void write_file(fuse_req_t request, fuse_ino_t id, const char *bytes, size_t size,
                       off_t offset, struct fuse_file_info *info)
{
    struct entry entry = begin_change(request, id);
    struct error error = {0};
    if (file_write(file_of(info), (uint64_t)offset, bytes, size, &error))
        fuse_reply_write(request, size);
    else
        answer_change(request, entry, &error);
}

static void flush_file(fuse_req_t request, fuse_ino_t id, struct fuse_file_info *info)
{
    struct entry entry = begin_change(request, id);
    struct error error = {0};
    if (handle_of(info)) {
        file_save(file_of(info), &error);
        outdate_status(request, id);
    }
    answer_change(request, entry, &error);
}

static void sync_file(fuse_req_t request, fuse_ino_t id, int only_data, struct fuse_file_info *info)
{
    (void)only_data;
    flush_file(request, id, info);
}

static void release_file(fuse_req_t request, fuse_ino_t id, struct fuse_file_info *info)
{
    begin_change(request, FUSE_ROOT_ID);
    if (handle_of(info)) {
        close_handle(handle_of(info));
        outdate_status(request, id);
    }
    fuse_reply_err(request, 0);
}

/* Without an open file, as from truncate(2), it is a whole save. */
static bool set_size(struct entry entry, struct open_file *file, uint64_t size, struct error *error)
{
    if (file)
        return file_resize(file, size, error);
    if (entry_is_folder(entry) || !entry_is_writable(entry))
        return fail_errno(error, EROFS);
    file = file_open(entry, O_WRONLY, error);
    bool ok = file && file_resize(file, size, error) && file_save(file, error);
    if (file)
        file_close(file);
    return ok;
}

static void set_status(fuse_req_t request, fuse_ino_t id, struct stat *wanted, int fields,
                       struct fuse_file_info *info)
{
    struct entry entry = begin_change(request, id);
    struct error error = {0};
    struct timespec modified = wanted->st_mtim;
    if (fields & FUSE_SET_ATTR_MTIME_NOW || !(fields & FUSE_SET_ATTR_MTIME))
        modified.tv_nsec = fields & FUSE_SET_ATTR_MTIME_NOW ? UTIME_NOW : UTIME_OMIT;
    if ((!(fields & FUSE_SET_ATTR_SIZE) ||
         set_size(entry, file_of(info), (uint64_t)wanted->st_size, &error)) &&
        entry_set_status(entry, fields & FUSE_SET_ATTR_MODE ? wanted->st_mode : 0, modified,
                         &error))
        server_operations.getattr(request, id, info);
    else
        answer_change(request, entry, &error);
}

/* For lseek(2) to its end, an open file has the size of its own bytes. */
static void get_status(fuse_req_t request, fuse_ino_t id, struct fuse_file_info *info)
{
    struct stat status;
    struct entry entry = handle_of(info) ? server_begin(request, id) : (struct entry){0};
    if (!entry.node || entry_is_folder(entry) ||
        !server_stat(fuse_req_userdata(request), entry, &status, &(struct error){0})) {
        server_operations.getattr(request, id, info);
        return;
    }
    status.st_size = (off_t)file_size(file_of(info));
    fuse_reply_attr(request, &status, 0);
}

static void remove_file(fuse_req_t request, fuse_ino_t id, const char *name)
{
    struct entry folder = begin_change(request, id);
    struct error error = {0};
    entry_remove(folder, name, &error);
    answer_change(request, folder, &error);
}

static void rename_file(fuse_req_t request, fuse_ino_t id, const char *name, fuse_ino_t new_id,
                        const char *new_name, unsigned flags)
{
    struct entry folder = begin_change(request, id);
    struct entry new_folder = begin_change(request, new_id);
    struct error error = {0};
    if (flags & ~(unsigned)RENAME_NOREPLACE)
        fail_errno(&error, EINVAL);
    else
        entry_rename(folder, name, new_folder, new_name, !flags, &error);
    answer_change(request, new_folder, &error);
}

/* File managers ask this to know what to offer. */
static void check_access(fuse_req_t request, fuse_ino_t id, int mask)
{
    struct entry entry = server_begin(request, id);
    struct stat status = {0};
    if (mask & X_OK)
        entry_stat(entry, &status, &(struct error){0});
    if (mask & W_OK && !entry_is_writable(entry))
        fuse_reply_err(request, EROFS);
    else
        fuse_reply_err(request, mask & X_OK && !(status.st_mode & 0111) ? EACCES : 0);
}

/* File managers copy nothing to a disk that has no room, so the room is that of EDITS. */
static void tell_room(fuse_req_t request, fuse_ino_t id)
{
    const struct mount *mount = fuse_req_userdata(request);
    char path[PATH_MAX];
    struct statvfs room = {0};
    server_begin(request, id);
    snprintf(path, sizeof path, "%s", mount->settings.edits);
    for (char *slash; statvfs(*path ? path : "/", &room) != 0 && (slash = strrchr(path, '/'));)
        *slash = '\0';
    room.f_namemax = LIMIT_NAME_BYTES;
    fuse_reply_statfs(request, &room);
}

static void refuse_folder(fuse_req_t request, fuse_ino_t id, const char *name, mode_t mode)
{
    (void)id, (void)name, (void)mode;
    fuse_reply_err(request, EROFS);
}

static void refuse_removal(fuse_req_t request, fuse_ino_t id, const char *name)
{
    refuse_folder(request, id, name, 0);
}

static void refuse_special(fuse_req_t request, fuse_ino_t id, const char *name, mode_t mode,
                           dev_t device)
{
    (void)device;
    refuse_folder(request, id, name, mode);
}

/* Editors fall back to plain files where a disk has no links, which EPERM tells them. */
static void refuse_symlink(fuse_req_t request, const char *target, fuse_ino_t id, const char *name)
{
    (void)target, (void)name;
    fuse_reply_err(request, entry_is_writable(server_begin(request, id)) ? EPERM : EROFS);
}

static void refuse_link(fuse_req_t request, fuse_ino_t id, fuse_ino_t folder, const char *name)
{
    (void)id;
    refuse_symlink(request, "", folder, name);
}

void server_add_writing(struct fuse_lowlevel_ops *operations)
{
    operations->open = open_file;
    operations->create = create_file;
    operations->read = read_file;
    operations->write = write_file;
    operations->flush = flush_file;
    operations->fsync = sync_file;
    operations->release = release_file;
    operations->getattr = get_status;
    operations->setattr = set_status;
    operations->unlink = remove_file;
    operations->rename = rename_file;
    operations->access = check_access;
    operations->statfs = tell_room;
    operations->mkdir = refuse_folder;
    operations->rmdir = refuse_removal;
    operations->mknod = refuse_special;
    operations->symlink = refuse_symlink;
    operations->link = refuse_link;
}
