/* Files that may well hold fonts, and are recognised only to tell the user how to get at them. */
#pragma once

#include "base/reader.h"

/* Together they read as: "game.7z is a 7z archive, which is not opened: unpack it first". */
struct unopened {
    const char *what;
    const char *remedy;
};

/* NULL if the file is none of them. */
const struct unopened *unopened_probe(struct reader *in, const char *file_name);

extern const struct unopened unopened_large_stream;
