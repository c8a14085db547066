/* Picks the folder that counts, where several in EDITS stand for one font. */
#pragma once

#include "tree/edits/pairing.h"

/*
 * Of a font's paths, appends the one that holds its edits. It fails if two change the font in
 * different ways. The job needs no folder.
 */
bool choose_font_folder(const char *edits, struct node *font, struct font_job job,
                        struct buffer *path, struct error *error);
