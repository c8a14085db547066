/* Reads text files as people save them, and gives UTF-8 with LF line ends and no BOM. */
#pragma once

#include "base/buffer.h"

/* Any kind of file, a pipe included; `-` is standard input. */
bool text_file_load(const char *path, struct buffer *bytes, struct error *error);

/* The text's encoding: by its BOM, else `given`, else UTF-16 or UTF-32 by its look, else NULL. */
const char *text_file_encoding(const struct buffer *text, const char *given);

/* Converts in place from that encoding. What is UTF-8 or unknown stays, and need not be valid. */
bool text_file_decode(struct buffer *text, const char *encoding, struct error *error);

/* Fails if text_file_decode() would not know the name. */
bool text_file_check_encoding(const char *encoding, struct error *error);

/* Cuts the next line, without the blanks around it, from the text at `*at`. NULL at the end. */
char *text_file_next_line(struct buffer *text, size_t *at);

/* Counted from 1. */
size_t text_file_line_at(const struct buffer *text, size_t offset);
