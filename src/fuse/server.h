/* What the request handlers share. */
#pragma once

#include <fuse_lowlevel.h>

#include "fuse/mount.h"

struct mount {
    struct tree *tree;
    struct mount_settings settings;
    struct fuse_session *session;
    struct fuse_conn_info_opts *connection_options;
    unsigned max_read;
    bool is_attached;
    bool logs_to_syslog;
    bool can_skip_open;
    atomic_uint_fast64_t last_logged;
};

extern const struct fuse_lowlevel_ops server_operations;

/* Counts the request and gives the entry that it is about. The kernel's lookups hold that. */
struct entry server_begin(fuse_req_t request, fuse_ino_t id);

/* The status that the mount shows, which is the tree's unless an option says otherwise. */
bool server_stat(const struct mount *mount, struct entry entry, struct stat *status,
                 struct error *error);

/* Describes an entry of `folder` for the kernel, which takes over the caller's reference. */
bool server_describe(fuse_req_t request, struct entry entry, struct entry folder,
                     struct fuse_entry_param *description, struct error *error);

/* Replies with the error, and logs it unless it is an everyday one. `name` may be NULL. */
void server_fail(fuse_req_t request, struct entry entry, const char *name,
                 const struct error *error);

void server_opendir(fuse_req_t request, fuse_ino_t id, struct fuse_file_info *file);
void server_readdir(fuse_req_t request, fuse_ino_t id, size_t size, off_t offset,
                    struct fuse_file_info *file);
void server_readdirplus(fuse_req_t request, fuse_ino_t id, size_t size, off_t offset,
                        struct fuse_file_info *file);
void server_releasedir(fuse_req_t request, fuse_ino_t id, struct fuse_file_info *file);

/* Frees the folders that were still open when the mount ended. */
void server_close_folders(void);

/* Adds the handlers of a writable mount. */
void server_add_writing(struct fuse_lowlevel_ops *operations);

/* Frees the files that were still open when the mount ended. */
void server_close_files(void);
