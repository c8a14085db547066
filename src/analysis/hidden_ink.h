/* Finds ink in a glyph's cell beyond its stated width. Games clip it, and some other programs do
 * not. */
#pragma once

#include "model/document.h"

/* Sets `hidden_ink` of the glyphs. Damage to the pixels is left for whoever reads them to report.
 */
void find_hidden_ink(struct document *document);
