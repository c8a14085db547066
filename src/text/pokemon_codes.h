/* The character codes of Pokemon Diamond, Pearl, Platinum, HeartGold and SoulSilver. */
#pragma once

#include "text/charmap.h"

/* What charmap_named() calls them. */
#define POKEMON_CODES "Pokemon-4"

void pokemon_list_codes(struct mappings *codes);
