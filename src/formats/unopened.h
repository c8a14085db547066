/* Fonts and containers that glyphfs does not open. It recognises them only to give advice. */
#pragma once

#include "base/reader.h"

/* Together they read as: "game.7z is a 7z archive, which is not opened: unpack it first". */
struct unopened {
    const char *what;
    const char *remedy;
    bool is_font; /* a game has many, so each kind is reported once */
};

/* NULL if the file is none of them. */
const struct unopened *unopened_probe(struct reader *in, const char *file_name);

/* The words that follow its path. */
struct error_text unopened_describe(const struct unopened *file);

extern const struct unopened unopened_large_stream;
