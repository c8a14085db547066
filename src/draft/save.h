/* Writes a batch into its font's folder in EDITS. No file is ever replaced. */
#pragma once

#include "draft/batch.h"

/* Whether saving would have to record the new page in font.txt. */
bool batch_changes_page(const struct batch *batch);

/* It is not interrupted, as half a batch would lack its kerning for good. `last_name` is left with
 * the file or folder that failed, or else with the proof picture. */
bool batch_save(struct batch *batch, int folder, struct buffer *last_name);
