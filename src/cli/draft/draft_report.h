/* What `glyphfs draft` tells of one font. `font` is its path, as the user is to see it. */
#pragma once

#include "draft/batch.h"

/* A row on standard output for each draft. */
void draft_report_rows(const char *font, const struct batch *batch, bool *has_header);

/* The characters that have no draft, with the remedy. */
void draft_report_setbacks(const char *font, struct batch *batch, const struct character_set *text);

/* What the user should know of the drafts that there are. */
void draft_report_caveats(const char *font, const struct batch *batch);
