/*
 * A font as `build` would write it from EDITS. Each state of its edits gets a node of its own,
 * which never changes, just as each version of a real file does.
 */
#pragma once

#include "formats/parse.h"
#include "tree/nodes/node.h"
#include "tree/tree.h"

/* How long a scan of EDITS is reused. This plus the kernel's timeout must not pass two seconds. */
enum {
    EDITS_FRESH_MILLISECONDS = 250
};

/* Whether an identified node is a font whose files come from its current edition. */
bool node_has_editions(const struct node *node);

/* The node of the font with its present edits, or `font` if it has none. The caller releases it. */
struct node *edition_current(struct node *font, struct error *error);

/* Frees the bytes of editions that were replaced some seconds ago. */
void editions_tidy(struct tree *tree);

/* How many rows the edits have added at the top of the font's line. */
int edition_rows_added(const struct open_document *font);

/* The grid of the edited font's sheets, with `line_top` at the top of the original's line. */
struct sheet_grid edition_source_grid(const struct open_document *font);

/* As document_parse(). If the edits are bad, it gives the original font with that error. */
void edition_parse(const struct edition *edition, struct document *document,
                   const struct known_file *file);
void edition_free(struct edition *edition);

/*
 * If EDITS has a plain file in place of `node`, releases `node` and returns that file's node, or
 * NULL on an error. Otherwise it returns `node`.
 */
struct node *edits_replace(struct node *node, struct error *error);
