/* The settings for formats that the `codepage`, `palette` and `names` options give. */
#pragma once

#include "base/buffer.h"
#include "cli/options/options.h"
#include "formats/westwood/mix_names.h"
#include "image/image.h"
#include "tree/tree.h"

#define LIMIT_PALETTE_BYTES (1 << 20) /* of one inside an archive, no more is read */

struct user_files {
    struct format_options formats; /* it points into the rest */
    struct palette palette;
    struct mix_names names;
    struct arena arena;
};

/* Fails if a value of `codepage` is wrong usage. */
bool check_codepage_option(const char *value, struct error *error);

/* Reports its own failure. Free the files whatever the outcome. */
bool user_files_load(struct user_files *files, const struct options *options);
void user_files_free(struct user_files *files);

/* Warns of each `codepage` pattern that has had no effect. Call it once every font was opened. */
void user_files_check_patterns(const struct user_files *files);

/* Adds the names in a `names` file to `names`, and sorts them. It may overwrite `bytes`. */
bool names_file_parse(struct buffer *bytes, struct mix_names *names, struct error *error);

/* Reads a palette, and may overwrite `bytes`. Index 0 is transparent, missing colours black. */
bool palette_file_parse(struct buffer *bytes, struct palette *palette, struct error *error);

/*
 * Finds the folder in EDITS that stands for SOURCE, and warns of paths in it that match nothing.
 * `tree` must show everything, and no edits. With `may_be_new`, the folder need not exist. Returns
 * its absolute path, which the caller frees, or reports the failure and returns NULL.
 */
char *edits_option_prepare(struct tree *tree, const char *source, const char *edits,
                           bool may_be_new);
