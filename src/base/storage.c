#include "base/storage.h"

#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/sysmacros.h>

#include "base/numbers.h"

static bool starts_with(const char *text, const char *start)
{
    return strncmp(text, start, strlen(start)) == 0;
}

/* `type` is followed by a space. */
static enum storage storage_of_type(const char *type)
{
    static const char *const loose[] = {"fuse", "virtiofs", "vfat", "msdos", "exfat",  "ntfs",
                                        "nfs",  "cifs",     "smb",  "9p",    "vboxsf", "ceph"};
    if (starts_with(type, MOUNT_TYPE " "))
        return STORAGE_GLYPHFS;
    for (size_t i = 0; i < COUNT_OF(loose); i++)
        if (starts_with(type, loose[i]))
            return STORAGE_LOOSE;
    return STORAGE_LOCAL;
}

/* A line is: ID PARENT MAJOR:MINOR ROOT PATH OPTIONS... - TYPE SOURCE OPTIONS */
static const char *type_if_of_device(const char *line, const char *device)
{
    for (int field = 0; field < 2; field++) {
        line += strcspn(line, " ");
        line += strspn(line, " ");
    }
    const char *dash = starts_with(line, device) ? strstr(line, " - ") : NULL;
    return dash ? dash + strlen(" - ") : NULL;
}

enum storage storage_of(dev_t device)
{
    char numbers[32];
    snprintf(numbers, sizeof numbers, "%u:%u ", major(device), minor(device));
    FILE *table = fopen("/proc/self/mountinfo", "re");
    if (!table)
        return STORAGE_LOCAL;
    char *line = NULL;
    size_t capacity = 0;
    const char *type = NULL;
    while (!type && getline(&line, &capacity, table) > 0)
        type = type_if_of_device(line, numbers);
    enum storage storage = type ? storage_of_type(type) : STORAGE_LOCAL;
    free(line);
    fclose(table);
    return storage;
}
