/* The settings for formats that the `codepage`, `palette` and `names` options give. */
#pragma once

#include "cli/options/options.h"
#include "formats/westwood/mix_names.h"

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
