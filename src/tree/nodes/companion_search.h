/* Finds the file that a font asks for, in real folders and in archives, but never outside SOURCE.
 */
#pragma once

#include "tree/nodes/node.h"

/*
 * The font's companion of that number, retained, or NULL. A real file keeps its first answer, so
 * a document that is parsed again is never a different one. The search begins in the folder of
 * `start`.
 */
struct node *companion_search(struct node *font, const struct node *start, size_t number,
                              struct wanted_file wanted, struct error *error);
