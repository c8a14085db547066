/*
 * Turns requests into calls on the tree. A handler that is left out answers ENOSYS, after which the
 * kernel stops asking: that is deliberate for flush, getxattr and access.
 */
#include <errno.h>
#include <stdio.h>
#include <syslog.h>
#include <unistd.h>

#include "base/escape.h"
#include "base/hash.h"
#include "base/limits.h"
#include "base/stats.h"
#include "fuse/cancellation.h"
#include "tree/saving/writable.h"

/*
 * A changed file gets a new node, so only names and real folders ever need checking again. The
 * short timeout keeps the promise that a change shows within two seconds.
 */
static const double short_timeout = 1.5;
static const double long_timeout = 365.0 * 24 * 60 * 60;

struct entry server_begin(fuse_req_t request, fuse_ino_t id)
{
    struct mount *mount = fuse_req_userdata(request);
    stats_add(COUNTER_REQUESTS, 1);
    cancellation_begin(request);
    writable_set_caller(fuse_req_ctx(request)->pid);
    return id == FUSE_ROOT_ID ? tree_root(mount->tree) : entry_from_handle(mount->tree, id);
}

static double attribute_timeout(struct entry entry)
{
    return entry_may_change(entry) ? short_timeout : long_timeout;
}

bool server_stat(const struct mount *mount, struct entry entry, struct stat *status,
                 struct error *error)
{
    const struct mount_settings *settings = &mount->settings;
    if (!entry_stat(entry, status, error))
        return false;
    if (settings->owner.is_given)
        status->st_uid = settings->owner.value;
    if (settings->group.is_given)
        status->st_gid = settings->group.value;
    struct setting mask = S_ISDIR(status->st_mode) ? settings->folder_mask : settings->file_mask;
    if (!S_ISLNK(status->st_mode))
        status->st_mode &= ~(mask.is_given ? mask.value : settings->mask.value);
    /* libfuse turns others away, but cannot stop them from reading the kernel's caches. */
    if (settings->allows_root && entry.node == tree_root(mount->tree).node) {
        status->st_uid = getuid();
        status->st_mode &= ~(mode_t)(S_IRWXG | S_IRWXO);
    }
    return true;
}

bool server_describe(fuse_req_t request, struct entry entry, struct entry folder,
                     struct fuse_entry_param *description, struct error *error)
{
    *description = (struct fuse_entry_param){
        .ino = entry_handle(entry),
        .generation = entry_generation(entry),
        .attr_timeout = attribute_timeout(entry),
        .entry_timeout =
            entry_may_change(folder) || entry_may_be_replaced(entry) ? short_timeout : long_timeout,
    };
    return server_stat(fuse_req_userdata(request), entry, &description->attr, error);
}

static void log_failure(const struct mount *mount, struct entry entry, const char *name,
                        const struct error *error)
{
    struct buffer text = {0};
    struct buffer line = {0};
    entry_append_path(entry, &text);
    buffer_printf(&text, "%s%s: %s", name ? "/" : "", name ? name : "", error_describe(error).line);
    escape_for_terminal(&line, buffer_string(&text));
    if (mount->logs_to_syslog)
        syslog(LOG_WARNING, "cannot read %s", buffer_string(&line));
    else
        fprintf(stderr, "glyphfs: cannot read %s\n", buffer_string(&line));
    buffer_free(&text);
    buffer_free(&line);
}

void server_fail(fuse_req_t request, struct entry entry, const char *name,
                 const struct error *error)
{
    struct mount *mount = fuse_req_userdata(request);
    bool is_everyday = error->code == ENOENT || error->code == EACCES || error->code == ESTALE ||
                       error->code == ENAMETOOLONG || error->code == EINTR;
    /* The kernel retries a failed read, and that need not be logged twice. */
    uint64_t subject = hash_string(entry_handle(entry), name ? name : "");
    if (!is_everyday && atomic_exchange(&mount->last_logged, subject) != subject)
        log_failure(mount, entry, name, error);
    fuse_reply_err(request, error->code ? error->code : EIO);
}

static void server_init(void *context, struct fuse_conn_info *connection)
{
    struct mount *mount = context;
    mount->can_skip_open =
        connection->capable & FUSE_CAP_NO_OPEN_SUPPORT && !mount->settings.allows_root;
    connection->want |= connection->capable &
                        (FUSE_CAP_READDIRPLUS | FUSE_CAP_PARALLEL_DIROPS | FUSE_CAP_CACHE_SYMLINKS);
    connection->want &= ~(unsigned)(FUSE_CAP_READDIRPLUS_AUTO | FUSE_CAP_AUTO_INVAL_DATA);
    /* Reads ahead are served in the background, and a few slow ones must not hold up the rest. */
    connection->max_background = 48;
    connection->max_read = mount->max_read;
    fuse_apply_conn_info_opts(mount->connection_options, connection);
}

static void server_lookup(fuse_req_t request, fuse_ino_t id, const char *name)
{
    struct entry folder = server_begin(request, id);
    struct error error = {0};
    struct entry found;
    struct fuse_entry_param description;
    if (!entry_lookup(folder, name, &found, &error) ||
        !server_describe(request, found, folder, &description, &error))
        server_fail(request, folder, name, &error);
    else if (fuse_reply_entry(request, &description) == 0)
        return;
    entry_release(found);
}

static void server_forget_many(fuse_req_t request, size_t count, struct fuse_forget_data *forgotten)
{
    struct mount *mount = fuse_req_userdata(request);
    for (size_t i = 0; i < count; i++)
        if (forgotten[i].ino != FUSE_ROOT_ID)
            entry_release_many(entry_from_handle(mount->tree, forgotten[i].ino),
                               forgotten[i].nlookup);
    fuse_reply_none(request);
}

static void server_forget(fuse_req_t request, fuse_ino_t id, uint64_t count)
{
    server_forget_many(request, 1, &(struct fuse_forget_data){id, count});
}

static void server_getattr(fuse_req_t request, fuse_ino_t id, struct fuse_file_info *file)
{
    (void)file;
    struct entry entry = server_begin(request, id);
    struct error error = {0};
    struct stat status;
    if (server_stat(fuse_req_userdata(request), entry, &status, &error))
        fuse_reply_attr(request, &status, attribute_timeout(entry));
    else
        server_fail(request, entry, NULL, &error);
}

static void server_readlink(fuse_req_t request, fuse_ino_t id)
{
    struct entry entry = server_begin(request, id);
    struct error error = {0};
    struct buffer target = {0};
    if (entry_read_link(entry, &target, &error))
        fuse_reply_readlink(request, buffer_string(&target));
    else
        server_fail(request, entry, NULL, &error);
    buffer_free(&target);
}

/* There is no state for an open file, so opens matter only if libfuse must see who asks. */
static void server_open(fuse_req_t request, fuse_ino_t id, struct fuse_file_info *file)
{
    const struct mount *mount = fuse_req_userdata(request);
    server_begin(request, id);
    file->keep_cache = true;
    if (mount->can_skip_open)
        fuse_reply_err(request, ENOSYS);
    else
        fuse_reply_open(request, file);
}

static void server_read(fuse_req_t request, fuse_ino_t id, size_t size, off_t offset,
                        struct fuse_file_info *file)
{
    (void)file;
    struct entry entry = server_begin(request, id);
    struct error error = {0};
    struct buffer bytes = {0};
    stats_add(COUNTER_FILE_READS, 1);
    if (entry_read(entry, (uint64_t)offset, size, &bytes, &error)) {
        /* After the reply, the kernel may forget the entry, and the request is gone. */
        entry_retain(entry);
        fuse_reply_buf(request, (const char *)bytes.bytes, bytes.size);
        cancellation_end();
        /* Only after a small file, since large pictures side by side would take much memory. */
        if (offset == 0 && bytes.size < size)
            entry_read_ahead(entry);
        entry_release(entry);
    } else {
        server_fail(request, entry, NULL, &error);
    }
    buffer_free(&bytes);
}

static void server_statfs(fuse_req_t request, fuse_ino_t id)
{
    server_begin(request, id);
    fuse_reply_statfs(
        request,
        &(struct statvfs){.f_bsize = 4096, .f_frsize = 4096, .f_namemax = LIMIT_NAME_BYTES});
}

const struct fuse_lowlevel_ops server_operations = {
    .init = server_init,
    .lookup = server_lookup,
    .forget = server_forget,
    .forget_multi = server_forget_many,
    .getattr = server_getattr,
    .readlink = server_readlink,
    .open = server_open,
    .read = server_read,
    .opendir = server_opendir,
    .readdir = server_readdir,
    .readdirplus = server_readdirplus,
    .releasedir = server_releasedir,
    .statfs = server_statfs,
};
