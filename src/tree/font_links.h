/* `_fonts`: a relative symlink to every font. The search runs only when the folder is used. */
#pragma once

#include "tree/host.h"

struct font_links *font_links_create(struct tree *tree);
void font_links_destroy(struct font_links *links);

/* These two search anew, unless the last search has only just ended. */
bool font_links_read_names(struct font_links *links, struct host_names *names, struct error *error);
struct node *font_links_lookup(struct font_links *links, const char *name, struct error *error);

/* The link as the last search found it. */
struct node *font_links_recall(struct font_links *links, const char *name, struct error *error);
