/* A fuzzer's own folder, which goes when the program ends, and a checked build inside it. */
#pragma once

#include "generators/blob.h"

/* The path lives as long as blobs do. */
const char *in_workspace(const char *name);

/* Makes the folders above the file. False if something is in the way, or the name leads out. */
bool make_room_for(const char *name);

/* Does nothing where there is no room. */
void save_in_workspace(const char *name, const struct blob *bytes);
void remove_from_workspace(const char *name);

struct build_outcome {
    bool is_written;
    bool has_errors;
    bool has_whole_file; /* from the user, which need not keep the loaders' rules */
    char admission[512]; /* the error, if the build has found a fault of its own */
};

/* Builds `game` and `edits` into `out`. It aborts if `out` is there after an error. */
struct build_outcome build_workspace(void);

/* Whether each file in that folder keeps the rules of its game's loader. */
bool keeps_rules(const char *name);

/* The same, but also false if the rules know no font there, as in a zip. */
bool has_sound_fonts(const char *name);

/* The first rule that keeps_rules() has found broken, with its file. */
const char *broken_rule(void);
