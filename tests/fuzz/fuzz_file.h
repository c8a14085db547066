/* Makes a fuzzer's input a real file, in a folder that goes when the program ends. */
#pragma once

#include <err.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "base/numbers.h"

static char fuzz_folder[] = "/dev/shm/glyphfs-fuzz-XXXXXX";

static inline void remove_fuzz_folder(void)
{
    rmdir(fuzz_folder);
}

/* The path is valid until the next call. The caller removes the file. */
static inline const char *fuzz_file_save(const char *name, const uint8_t *data, size_t size)
{
    static char path[64];
    if (!*path && (!mkdtemp(fuzz_folder) || atexit(remove_fuzz_folder) != 0))
        err(1, "cannot make %s", fuzz_folder);
    snprintf(path, sizeof path, "%s/%s", fuzz_folder, name);
    int file = open(path, O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0600);
    if (file < 0 || write(file, data, size) != (ssize_t)size || close(file) != 0)
        err(1, "cannot write %s", path);
    return path;
}
