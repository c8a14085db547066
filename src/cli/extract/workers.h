/* Threads that write files, a batch at a time, while the caller walks the tree. */
#pragma once

#include "cli/extract/output.h"

struct workers *workers_start(struct output *output, struct error *error);

/* Takes over the entry. It waits if the threads are far behind. */
void workers_add(struct workers *workers, struct output_folder *folder, const char *name,
                 struct entry entry);

/* Waits until all is written. */
void workers_finish(struct workers *workers);
