/* Writers of the Nintendo fonts that write_nintendo_font() does not cover. */
#pragma once

#include "generators/fonts.h"

/* NFTR version 0001, of one bit a pixel. */
struct blob *write_early_nftr(const struct face *face);

/* The NFTR of Pokemon Black and White, of two bits a pixel. */
struct blob *write_pokemon_nftr(const struct face *face);

struct bfn_style {
    int encoding; /* 0 one byte, 1 two bytes, 2 Shift-JIS */
    int method;   /* of the one MAP1; 0 and 1 need codes without gaps */
    int format;   /* 1 (I8) or 2 (IA4) */
    int sheet_side;
    int split; /* if not 0, the first index of a second GLY1 and WID1 */
};

struct blob *write_bfn(const struct face *face, struct bfn_style style);

/* The offset of the first block with this tag, for tests that spoil a font. */
size_t block_at(const struct blob *font, const char *tag);
