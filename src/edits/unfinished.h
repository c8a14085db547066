/*
 * A hidden file at the top of EDITS, which lists the runs of `draft` that saved letters but did not
 * succeed. It lets `build` warn of half an alphabet, even after a kill.
 */
#pragma once

#include "edits/log.h"

/* `scope` is one line that tells which fonts the run is for. It is empty for all. */
bool unfinished_add(int edits, const char *scope, struct error *error);

/* Takes the run off the list. An empty `scope`, which means all fonts, clears the list. */
bool unfinished_remove(int edits, const char *scope, struct error *error);

void unfinished_warn(const char *edits_path, struct edit_log *log);
