/* Westwood's games share FNT v3, but each has its own quirks. This tells whose font it is. */
#pragma once

#include "formats/rebuild/rebuild.h"

enum westwood_game {
    WESTWOOD_UNKNOWN,
    WESTWOOD_DUNE_II,
    WESTWOOD_COMMAND_AND_CONQUER
};

/* What --game takes, up to a NULL. */
extern const char *const westwood_game_names[];

/*
 * Tells the game by --game, the font's version or its archive. Failing those, it guesses by the
 * names of the font and its folders, and says so in the rebuild's `game_guess`.
 */
enum westwood_game westwood_game_of(struct font_rebuild *rebuild, bool is_v4);

enum {
    DUNE_SHARP_S = 0xE1,
    DUNE_CUTSCENE_SHARP_S = 0x01
};

/* Whether it is the font of Dune II's cutscenes, which draw code E1 with glyph 01. */
bool westwood_is_cutscene_font(struct font_rebuild *rebuild, enum westwood_game game);
