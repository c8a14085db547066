/*
 * Reads a translator's file for the text that the game will show. The name's ending, or else the
 * start, tells the kind: gettext, JSON, XML, Java properties, CSV, or else plain text.
 */
#pragma once

#include "text/character_set.h"

/*
 * `path` must outlive the set; `-` is standard input. `encoding` is the user's, and may be NULL.
 * The error is ready to follow "cannot read PATH: ".
 */
bool game_text_gather(struct character_set *set, const char *path, const char *encoding,
                      struct error *error);
