/* Finds ink in a glyph's cell beyond its width, which games clip but some other programs draw. */
#pragma once

#include "model/document.h"

/* Sets each glyph's `hidden_ink`. Damaged pixels are not reported here, but when they are read. */
void find_hidden_ink(struct document *document);
