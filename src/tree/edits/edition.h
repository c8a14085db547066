/*
 * A font as `build` would write it from EDITS. Each state of its edits gets a node of its own,
 * which never changes, just as each version of a real file does.
 */
#pragma once

#include "formats/parse.h"
#include "tree/nodes/node.h"
#include "tree/tree.h"

/* How long a look at EDITS counts. With the kernel's timeout it must stay within two seconds. */
enum {
    EDITS_FRESH_MILLISECONDS = 250
};

/* Whether an identified node is a font whose files come from its current edition. */
bool node_has_editions(const struct node *node);

/* Retained. It is `font` itself while EDITS has nothing for it. */
struct node *edition_current(struct node *font, struct error *error);

/* Frees the bytes of editions that were replaced some seconds ago. */
void editions_tidy(struct tree *tree);

/* How far the line of a font as shown has grown upwards, and its sheets' grid on SOURCE's line. */
int edition_rows_added(const struct open_document *font);
struct sheet_grid edition_source_grid(const struct open_document *font);

/* As document_parse(). If the edits are bad, it gives the original font with that error. */
void edition_parse(const struct edition *edition, struct document *document,
                   const struct known_file *file);
void edition_free(struct edition *edition);

/* Takes over `node`, and returns it, or the node of the plain file that replaces it, or NULL. */
struct node *edits_replace(struct node *node, struct error *error);
