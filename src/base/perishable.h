/*
 * A source whose bytes can be let go while others still hold it. Reads then fail with ESTALE, as
 * those of a real file do once it has changed.
 */
#pragma once

#include "base/source.h"

/* Takes over the reference to `inner`, even if it fails. */
struct source *perishable_create(struct source *inner, struct error *error);
void perishable_end(struct source *perishable);
