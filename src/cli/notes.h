/* What the commands that walk SOURCE say of it, on standard error, without failing. */
#pragma once

#include "cli/options/options.h"
#include "text/character_set.h"
#include "tree/search.h"

/* For `note` of a search. */
void note_left_out(struct search *search, const char *why);

void note_no_font(const char *source);

/* Gathers the operands from `first` on, and reports what fails or is guessed. */
bool read_texts(struct character_set *characters, const struct options *options, size_t first);
