/*
 * A ROM hacker's table file, with a line such as `80=Ç` for each code. Codes below 80 that it
 * leaves out are ASCII, unless it gives their characters to other codes. Lines for control codes
 * and for runs of several letters say nothing about glyphs, and are passed over.
 */
#pragma once

#include "text/charmap.h"

/* Parses a table file. It overwrites `bytes` as it goes. */
const struct charmap *table_file_parse(const char *name, struct buffer *bytes, struct error *error);

/*
 * What a user means by `value`: a code page's name, or else a table file's path. A relative path
 * starts at `folder`, unless that is NULL. Fails with EINVAL if it is neither.
 */
const struct charmap *charmap_open(const char *value, const char *folder, struct error *error);

/* Whether charmap_open() would take `value` for a file, sound or not. */
bool charmap_names_file(const char *value, const char *folder);

/* Writes a map as a table file, without its control characters. */
void table_file_write(const struct charmap *map, struct buffer *out);
void table_file_write_line(struct mapping line, struct buffer *out);

/* Parses a UTF-8 table, without adding the implied ASCII. Free `lines` whatever the outcome. */
bool table_file_read_lines(struct buffer *text, struct mappings *lines, struct error *error);
