/* `draft --force`: takes the drafts that nobody has retouched out of EDITS, so that they are made
 * anew. */
#pragma once

#include "draft/batch.h"
#include "edits/files.h"

/*
 * Withdraws those of the batch's wanted characters. `taken` gets each changed file as it was.
 * Whatever the outcome, end it with one of the two calls below.
 */
bool withdraw_drafts(struct batch *batch, struct overlay *taken);

bool withdrawal_undo(int folder, struct overlay *taken, struct error *error);
void withdrawal_keep(struct overlay *taken);
