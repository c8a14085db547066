/* The names in a folder that a document makes: first its directory's items, then its parts. */
#pragma once

#include "tree/contents.h"

bool document_folder_lookup(struct entry folder, const struct document *document, const char *name,
                            struct entry *found, struct error *error);

/* As listing_next(), with the name in `name`. */
bool document_folder_next(struct entry folder, const struct document *document, uint64_t *position,
                          struct buffer *name, struct entry *found, struct error *error);

/* The path of a part below its node, after a slash. */
void document_folder_append_path(struct entry entry, const struct document *document,
                                 struct buffer *out);
