/*
 * Finds fillers: one picture at many codes that have nothing in common. The character that the
 * picture was copied from is no filler, nor are its relatives, such as a, à and á drawn as A.
 */
#pragma once

#include "analysis/bitmasks.h"

/* `characters` says what each code stands for, and may hold NO_CHARACTER. */
void find_fillers(const struct font_bitmasks *masks, const uint32_t characters[BITMASK_COUNT],
                  bool is_filler[BITMASK_COUNT]);

/*
 * For a Unicode font, from its tables alone: marks the glyphs that very many codes point to.
 * The glyphs must have their characters. Fails only if memory runs out.
 */
bool mark_shared_fillers(struct font *font, struct error *error);
