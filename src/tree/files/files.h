/* The size and the bytes of a generated file, from its view. */
#pragma once

#include "tree/nodes/node.h"

struct png_compressor;

/* Sets the size of a file, and the time of a file or folder. */
bool generated_stat(struct entry entry, struct stat *status, struct error *error);
bool generated_read(struct entry entry, uint64_t offset, size_t size, struct buffer *out,
                    struct error *error);
bool generated_render(struct entry entry, struct png_compressor *compressor, struct buffer *out,
                      struct error *error);

/* After a read: if drawn pictures are being read in order, draws a coming one into the cache. */
void generated_read_ahead(struct entry entry);

/* Sets the size, and the mode where that is not the default. */
bool stored_stat(struct entry entry, struct stat *status, struct error *error);
bool stored_read(struct entry entry, uint64_t offset, size_t size, struct buffer *out,
                 struct error *error);
bool stored_read_link(struct node *node, struct buffer *out, struct error *error);
