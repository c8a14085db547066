/* What `_fonts` remembers between searches. */
#pragma once

struct tree;

struct font_links *font_links_create(struct tree *tree);
void font_links_destroy(struct font_links *links);
