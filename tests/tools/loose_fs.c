/*
 * loose-fs FOLDER MOUNTPOINT: mirrors a folder like the worst of the filesystems that games live
 * on. The kernel may cache its attributes for an hour, and no inode number is given twice.
 */
#include <dirent.h>
#include <err.h>
#include <errno.h>
#include <fcntl.h>
#include <fuse.h>
#include <unistd.h>

static int top;

static const char *below_top(const char *path)
{
    return path[1] ? path + 1 : ".";
}

static int get_attributes(const char *path, struct stat *status, struct fuse_file_info *file)
{
    (void)file;
    static ino_t last_inode;
    if (fstatat(top, below_top(path), status, AT_SYMLINK_NOFOLLOW) != 0)
        return -errno;
    status->st_ino = ++last_inode;
    return 0;
}

static int read_folder(const char *path, void *page, fuse_fill_dir_t add, off_t offset,
                       struct fuse_file_info *file, enum fuse_readdir_flags flags)
{
    (void)offset, (void)file, (void)flags;
    DIR *folder = fdopendir(openat(top, below_top(path), O_RDONLY | O_CLOEXEC));
    if (!folder)
        return -EIO;
    for (const struct dirent *found; (found = readdir(folder));)
        add(page, found->d_name, &(struct stat){.st_ino = found->d_ino}, 0, 0);
    closedir(folder);
    return 0;
}

static int read_file(const char *path, char *bytes, size_t size, off_t offset,
                     struct fuse_file_info *file)
{
    (void)file;
    int descriptor = openat(top, below_top(path), O_RDONLY | O_CLOEXEC);
    if (descriptor < 0)
        return -errno;
    ssize_t count = pread(descriptor, bytes, size, offset);
    close(descriptor);
    return count < 0 ? -EIO : (int)count;
}

static void *start(struct fuse_conn_info *connection, struct fuse_config *config)
{
    (void)connection;
    config->use_ino = 1;
    return NULL;
}

int main(int count, char **words)
{
    static const struct fuse_operations operations = {
        .init = start, .getattr = get_attributes, .readdir = read_folder, .read = read_file};
    if (count != 3)
        errx(2, "usage: loose-fs FOLDER MOUNTPOINT");
    top = open(words[1], O_PATH | O_DIRECTORY | O_CLOEXEC);
    if (top < 0)
        err(1, "cannot open %s", words[1]);
    char *arguments[] = {words[0], "-s", "-oattr_timeout=3600,entry_timeout=3600", words[2]};
    return fuse_main(4, arguments, &operations, NULL);
}
