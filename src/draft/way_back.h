/* Whether `build` could put a changed font back where it came from. */
#pragma once

#include "tree/tree.h"

/* Fails, with the reason, if one of the archives around the font cannot be rebuilt. */
bool way_back_check(struct entry font, struct error *error);
