/* Reads a rebuilt archive back: each member must be the changed one, or else the original's. */
#pragma once

#include "build/build.h"
#include "formats/parse.h"
#include "formats/writing/rebuild.h"

/* `file` is what the original was parsed from. A fault is left in the rebuild's error. */
bool check_archive(const struct archive_rebuild *rebuild, struct known_file file,
                   struct cache *cache, struct build_progress *progress);
