/* A picture of a font's drafts, each after the font's own letters that it came from. */
#pragma once

#include "draft/batch.h"

/* The caller destroys the picture whatever the outcome. Failures go to the batch's error. */
bool proof_paint(struct batch *batch, struct image *proof);
