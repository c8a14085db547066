/* The `names` option's file: a name on each line, or one of XCC's databases. */
#pragma once

#include "base/buffer.h"
#include "formats/westwood/mix_names.h"

/* It changes the bytes, and sorts the names. */
bool names_file_parse(struct buffer *bytes, struct mix_names *names, struct error *error);
