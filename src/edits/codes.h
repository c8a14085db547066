/* Finds the glyph that a file's name or a table's cell means. */
#pragma once

#include "edits/parsed_edits.h"

/* The first glyph of that code, whose name has no ~2. */
struct glyph_id glyph_id_of_code(const struct font *font, uint32_t code);

/* Parses `0041`, `0041~2` or `index-0012`, in any case. Only a plain code may name a new glyph. */
bool glyph_id_of_name(const struct font *font, const char *name, struct glyph_id *id);

/*
 * Whether the fact names a glyph such as `0041~2` that SOURCE no longer has. Such glyphs cannot be
 * edited, so their files are safe to skip.
 */
bool is_of_lost_glyph(const struct parsed_edits *parsed, const struct fact *fact);

/* Whether a file's name has the form of a glyph's, in some font. */
bool may_name_glyph(const char *name, const char *extension);

/* Like glyph_id_of_file(), but logs nothing and ignores the encoding in font.txt. */
bool glyph_id_in_font(const struct font *font, const char *name, const char *extension,
                      struct glyph_id *id);

/* Finds the glyph for the file at `place`, named by code or by character. Logs a bad name. */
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
