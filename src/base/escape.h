/* Makes text from a game file safe to show, by writing the unsafe bytes as %XX. */
#pragma once

#include "base/buffer.h"

/* A file name: escapes `%`, `/`, control characters and invalid UTF-8. */
void escape_name(struct buffer *out, const char *text, size_t size);

/* A value or table cell: `/` stays, but it cannot start a spreadsheet formula or a quotation. */
void escape_value(struct buffer *out, const char *text, size_t size);

/* A cell of text that is escaped already, such as a member's path. */
void escape_cell_start(struct buffer *out, const char *text);

/* A real path or a message for the terminal: escapes control characters and invalid UTF-8. */
void escape_for_terminal(struct buffer *out, const char *text);

/* Undoes %XX. Any other `%` stands for itself. */
void unescape(struct buffer *out, const char *text, size_t size);

/* The longest start of escaped `text`, at most `size` bytes, that splits no character or escape. */
size_t escaped_prefix_size(const char *text, size_t size);
