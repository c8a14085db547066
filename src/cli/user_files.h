/* The files that the `palette` and `names` options name. */
#pragma once

#include "formats/westwood/mix_names.h"
#include "pixels/image.h"

/* A GIMP palette, or 768 bytes of RGB. Index 0 becomes transparent, and missing colours black. */
bool load_palette(const char *path, struct palette *palette, struct error *error);

bool load_names(const char *path, struct mix_names *names, struct error *error);
