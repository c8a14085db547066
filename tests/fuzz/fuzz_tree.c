/* The libFuzzer target: an input becomes a file, and its tree is audited, views and all. */
#include <err.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "base/hash.h"
#include "base/limits.h"
#include "fuzz/fuzz_names.h"
#include "support/audit.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static char folder[] = "/dev/shm/glyphfs-fuzz-XXXXXX";

static void remove_folder(void)
{
    rmdir(folder);
}

static void save_input(const char *path, const uint8_t *data, size_t size)
{
    int file = open(path, O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0600);
    if (file < 0 || write(file, data, size) != (ssize_t)size || close(file) != 0)
        err(1, "cannot write %s", path);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static bool has_folder;
    if (!has_folder && !(has_folder = mkdtemp(folder) && atexit(remove_folder) == 0))
        err(1, "cannot make %s", folder);
    if (size == 0)
        return 0;
    char path[64];
    snprintf(path, sizeof path, "%s/%s", folder, fuzz_names[data[0] % COUNT_OF(fuzz_names)]);
    save_input(path, data + 1, size - 1);

    /* Large pictures take most of the time, so only some fonts get them. A track has no other. */
    uint64_t lot = hash_bytes(0, data, size);
    bool reads_large_files = lot % 32 < 2 || strstr(path, ".frd");
    struct tree_options options = {.cache_size = lot & 1 ? 64 * MIB : 0, .show = SHOW_ALL};
    struct audit audit = {.largest_file = reads_large_files ? 4 * MIB : 20 * KIB,
                          .entries_per_folder = 14,
                          .entries_left = 200,
                          .tries_extras = true};
    struct error error = {0};
    struct tree *tree = tree_open(path, &options, &error);
    if (!tree || !audit_folder(&audit, tree_root(tree))) {
        fprintf(stderr, "%s%s\n", error.cause, audit.violation);
        abort();
    }
    tree_close(tree);
    unlink(path);
    return 0;
}
