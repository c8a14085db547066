/* Settles which character each of a font's codes stands for.  */
#pragma once

#include "model/font.h"

/* The glyphs must be sorted. `path` is the font's within SOURCE. Only a system error fails it. */
bool font_settle_encoding(struct document *document, const struct font_options *options,
                          const char *path);
