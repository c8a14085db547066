#include "base/storage.h"

#include <errno.h>
#include <fcntl.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/sysmacros.h>

#include "base/numbers.h"
#include "base/strings.h"

static enum storage storage_of_type(const char *type)
{
    static const char *const loose[] = {"fuse", "virtiofs", "vfat", "msdos", "exfat",  "ntfs",
                                        "nfs",  "cifs",     "smb",  "9p",    "vboxsf", "ceph"};
    if (strcmp(type, MOUNT_TYPE) == 0)
        return STORAGE_GLYPHFS;
    for (size_t i = 0; i < COUNT_OF(loose); i++)
        if (starts_with(type, loose[i]))
            return STORAGE_LOOSE;
    return STORAGE_LOCAL;
}

/* Cuts the next field off a line, and decodes its escapes, such as \040 for a space. */
static char *take_field(char **line)
{
    char *field = strsep(line, " ");
    char *out = field;
    for (const char *in = field; in && *in; out++) {
        bool is_escape = *in == '\\' && strspn(in + 1, "01234567") >= 3;
        *out = (char)(is_escape ? (in[1] - '0') << 6 | (in[2] - '0') << 3 | (in[3] - '0') : *in);
        in += is_escape ? 4 : 1;
    }
    if (out)
        *out = '\0';
    return field;
}

/* A line is: ID PARENT MAJOR:MINOR ROOT POINT OPTIONS... - TYPE SOURCE OPTIONS */
static void add_mount(struct mount_table *table, char *line)
{
    take_field(&line);
    take_field(&line);
    char *numbers = take_field(&line);
    struct mounted_folder mount = {.root = take_field(&line)};
    mount.point = take_field(&line);
    line = line ? strstr(line, " - ") : NULL;
    if (!line)
        return;
    line += strlen(" - ");
    mount.type = take_field(&line);
    unsigned long major_number = strtoul(numbers, &numbers, 10);
    mount.device =
        makedev((unsigned)major_number, (unsigned)strtoul(numbers + (*numbers == ':'), NULL, 10));
    array_push(table, mount);
}

void mount_table_read(struct mount_table *table)
{
    FILE *file = fopen("/proc/self/mountinfo", "re");
    if (!file)
        return;
    char piece[4096];
    for (size_t size; (size = fread(piece, 1, sizeof piece, file)) > 0;)
        buffer_append(&table->text, piece, size);
    fclose(file);
    buffer_append_char(&table->text, '\0');
    for (char *rest = table->text.failed ? NULL : (char *)table->text.bytes; rest;)
        add_mount(table, strsep(&rest, "\n"));
}

void mount_table_free(struct mount_table *table)
{
    array_free(table);
    buffer_free(&table->text);
}

enum storage storage_of(dev_t device)
{
    struct mount_table table = {0};
    enum storage storage = STORAGE_LOCAL;
    mount_table_read(&table);
    for (size_t i = 0; i < table.count; i++)
        if (table.items[i].device == device)
            storage = storage_of_type(table.items[i].type);
    mount_table_free(&table);
    return storage;
}

static struct timespec to_timespec(struct statx_timestamp time)
{
    return (struct timespec){time.tv_sec, time.tv_nsec};
}

bool storage_stat(int folder, const char *path, enum storage storage, struct stat *status,
                  struct error *error)
{
    int sync = storage == STORAGE_LOCAL ? AT_STATX_DONT_SYNC : AT_STATX_FORCE_SYNC;
    struct statx found;
    *status = (struct stat){0};
    if (statx(folder, path, AT_SYMLINK_NOFOLLOW | AT_NO_AUTOMOUNT | AT_EMPTY_PATH | sync,
              STATX_BASIC_STATS, &found) != 0)
        return fail_errno(error, errno);
    *status = (struct stat){
        .st_dev = makedev(found.stx_dev_major, found.stx_dev_minor),
        .st_ino = found.stx_ino,
        .st_mode = found.stx_mode,
        .st_uid = found.stx_uid,
        .st_gid = found.stx_gid,
        .st_size = (off_t)found.stx_size,
        .st_mtim = to_timespec(found.stx_mtime),
        .st_ctim = to_timespec(found.stx_ctime),
    };
    return true;
}
