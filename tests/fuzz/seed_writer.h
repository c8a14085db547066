/* Saves a file as a fuzzer's input, in the form that inputs.h describes. */
#pragma once

#include "generators/blob.h"

enum {
    LARGEST_SEED = 64 << 10
};

struct destination {
    const char *folder;
    int mutant_count; /* of spoilt copies, which are saved too */
    bool takes_small_only;
};

/* Only the extension of `name` counts. */
void save_game_seed(struct destination to, const char *name, const struct blob *data);
void save_text_seed(struct destination to, const char *name, const struct blob *data);

bool has_text_name(const char *name);
