/* The libFuzzer target: an input becomes a file, and its tree is audited, views and all. */
#include <stdio.h>
#include <stdlib.h>

#include "base/hash.h"
#include "base/limits.h"
#include "fuzz/fuzz_file.h"
#include "fuzz/fuzz_names.h"
#include "support/audit.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    if (size == 0)
        return 0;
    const char *path =
        fuzz_file_save(fuzz_names[data[0] % COUNT_OF(fuzz_names)], data + 1, size - 1);

    /* Large pictures take most of the time, so only some fonts get them. A track has no other. */
    uint64_t lot = hash_bytes(0, data, size);
    bool reads_large_files = lot % 32 < 2 || strstr(path, ".frd");
    struct tree_options options = {.cache_size = lot & 1 ? 64 * MIB : 0,
                                   .show = SHOW_ALL | SHOW_SHEETS};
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
