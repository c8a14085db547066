/* A picture of a font's drafts, each after the font's own letters that it came from. */
#pragma once

#include "draft/batch.h"

/* Appends it as a PNG file. It only reads the batch, and so may have a thread of its own. */
bool proof_write(const struct batch *batch, struct buffer *png, struct error *error);
