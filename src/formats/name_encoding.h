/*
 * Zips and discs often store names in the code page of the machine that made them, and do not say
 * which. One name is too short to tell, so a first parse gathers them, and a second decodes them.
 */
#pragma once

#include "formats/format.h"

/*
 * Converts a name that is not UTF-8. Call it before a path is split, as a trail byte may look like
 * a backslash. `usual` is the format's own page, or NULL to leave the bytes to be escaped.
 */
void decode_name(struct parser *parser, struct buffer *name, const char *usual);

/* The page that the gathered names are in, or NULL if nothing speaks against the usual one. */
const char *guess_name_encoding(const struct buffer *names);
