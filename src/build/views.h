/* The pictures and texts of an image file can be seen but not built, so a changed one is an error.
 */
#pragma once

#include "base/host_file.h"
#include "tree/tree.h"

/* Fails if `copy` does not say what the generated file does. A track's views are passed over. */
bool check_view(struct entry view, struct host_file *copy, struct error *error);
