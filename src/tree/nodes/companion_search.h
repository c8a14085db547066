/* Finds the file that a font asks for, in real folders and archives, but never outside SOURCE. */
#pragma once

#include "tree/nodes/node.h"

/*
 * Finds the font's companion `number`, starting in the folder of `start`. Returns it retained, or
 * NULL. A font that is a real file remembers the answer, so parsing it again gives the same
 * document.
 */
struct node *companion_search(struct node *font, const struct node *start, size_t number,
                              struct wanted_file wanted, struct error *error);
