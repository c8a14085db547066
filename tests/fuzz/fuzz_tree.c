/* The libFuzzer target for readers: an input becomes a file, and its tree is audited, views too. */
#include <stdio.h>
#include <stdlib.h>

#include "base/hash.h"
#include "base/limits.h"
#include "fuzz/inputs.h"
#include "fuzz/workspace.h"
#include "support/audit.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    if (size == 0)
        return 0;
    const char *name = game_file_names[data[0] % COUNT_OF(game_file_names)];
    save_in_workspace(name, file_of_input(data, size));

    /* Large pictures take most of the time, so only some fonts get them. A track has no other. */
    uint64_t lot = hash_bytes(0, data, size);
    bool reads_large_files = lot % 32 < 2 || strstr(name, ".frd");
    struct tree_options options = {.cache_size = lot & 1 ? 64 * MIB : 0,
                                   .show =
                                       SHOW_ALL | (size % 4 == 0 ? SHOW_DESKTOP : 0) | SHOW_SHEETS,
                                   .tint = lot & 32 ? &(struct rgba){200, 90, 0, 255} : NULL};
    struct audit audit = {.largest_file = reads_large_files ? 4 * MIB : 20 * KIB,
                          .entries_per_folder = 14,
                          .entries_left = 200,
                          .reads_in_pieces = lot % 32 == 1,
                          .tries_extras = true};
    struct error error = {0};
    struct tree *tree = tree_open(in_workspace(name), &options, &error);
    if (!tree || !audit_folder(&audit, tree_root(tree))) {
        fprintf(stderr, "%s%s\n", error.cause, audit.violation);
        abort();
    }
    tree_close(tree);
    remove_from_workspace(name);
    blobs_free();
    return 0;
}
