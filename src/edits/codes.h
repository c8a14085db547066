/* Finds the glyph that a file's name or a table's cell means. */
#pragma once

#include "edits/parsed_edits.h"

/* The first glyph of that code, whose name has no ~2. */
struct glyph_id glyph_id_of_code(const struct font *font, uint32_t code);

/* From `0041`, `0041~2` or `index-0012`, in any letter case. The last two must exist. */
bool glyph_id_of_name(const struct font *font, const char *name, struct glyph_id *id);

/* Whether the fact is of a glyph such as `0041~2` that SOURCE has lost. None can have been edited.
 */
bool is_of_lost_glyph(const struct parsed_edits *parsed, const struct fact *fact);

/* Whether a file's name has the form of a glyph's, in some font. */
bool may_name_glyph(const char *name, const char *extension);

/* As glyph_id_of_file(), in silence and by the font's own encoding. */
bool glyph_id_in_font(const struct font *font, const char *name, const char *extension,
                      struct glyph_id *id);

/* As glyph_id_of_name(), from a file's name with this extension. It logs what is wrong with it. */
bool glyph_id_of_file(struct parsed_edits *parsed, struct place place, const char *extension,
                      struct glyph_id *id);

/*
 * Reads a hex code from a cell. A spreadsheet takes 0041 for 41, and 00E1 for 0, so it looks for
 * the one code of the font that fits. `character` tells several apart, unless it is NO_CHARACTER.
 */
bool code_of_cell(struct parsed_edits *parsed, struct place place, const char *cell,
                  uint32_t character, uint32_t *code);

/* From `U+0105`, `0105`, `ą` or `'ą'`; otherwise NO_CHARACTER. */
uint32_t character_of_cell(const char *cell);
