/* Reads text files as people save them, and gives UTF-8 with LF line ends and no BOM. */
#pragma once

#include "base/buffer.h"

/* Any kind of file, a pipe included; `-` is standard input. */
bool text_file_load(const char *path, struct buffer *bytes, struct error *error);

/*
 * Converts in place. A byte order mark decides the encoding, then `encoding` if given, then the
 * look of UTF-16 or UTF-32. What is left stays as it is, and need not be valid UTF-8.
 */
bool text_file_decode(struct buffer *text, const char *encoding, struct error *error);

/* Fails if text_file_decode() would not know the name. */
bool text_file_check_encoding(const char *encoding, struct error *error);

/* Cuts the next line, without the blanks around it, from the text at `*at`. NULL at the end. */
char *text_file_next_line(struct buffer *text, size_t *at);

/* Counted from 1. */
size_t text_file_line_at(const struct buffer *text, size_t offset);
