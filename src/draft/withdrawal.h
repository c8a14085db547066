/* `draft --force`: takes drafts that nobody has retouched out of EDITS, to be made anew. */
#pragma once

#include "draft/batch.h"
#include "edits/files.h"

/*
 * Removes the drafts of the batch's wanted characters. `taken` gets the old bytes of each changed
 * file. Whatever the outcome, follow it with withdrawal_undo() or withdrawal_keep().
 */
bool withdraw_drafts(struct batch *batch, struct overlay *taken);

/* Puts the files back into the font's `folder`, and frees `taken`. */
bool withdrawal_undo(int folder, struct overlay *taken, struct error *error);

/* Only frees `taken`, so the drafts stay withdrawn. */
void withdrawal_keep(struct overlay *taken);
