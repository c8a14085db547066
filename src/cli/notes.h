/* What the commands that walk SOURCE say of it, on standard error, without failing. */
#pragma once

#include "tree/search.h"

/* For `note` of a search. */
void note_left_out(struct search *search, const char *why);

void note_no_font(const char *source);
