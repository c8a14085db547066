/*
 * Fits a mark above or below a letter, within the line. Both return the mark in its place, and may
 * squeeze the letter for it. If there is no room even so, the mark is empty and the letter says so.
 */
#pragma once

#include "draft/marks/marks.h"

/* With `may_sink`, a very small letter may drop a row below the baseline. */
struct shape stack_above(struct mark_box *box, const struct mark *mark, bool may_sink,
                         struct letter *letter);
struct shape stack_below(const struct study *study, enum mark_kind kind, const struct mark *mark,
                         struct letter *letter);
