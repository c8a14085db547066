/* Splits SOURCE, as the user wrote it, into a real path and what goes on inside that file. */
#pragma once

#include "base/error.h"

/*
 * The longest start of `source` that is real, resolved; the caller frees it. A name may be spelt
 * as `list` prints it, with %XX for the bytes that a terminal cannot show.
 */
char *source_path_find_real_start(const char *source, const char **rest, struct error *error);
