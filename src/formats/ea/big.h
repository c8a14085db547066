/* What the reader and the rebuild of a BIG share. */
#pragma once

#include "formats/rebuild/rebuild.h"

enum {
    BIG_SMALL_FIELD = 3 /* the size of an offset or a size in C0FB */
};

bool big_rebuild(struct archive_rebuild *rebuild);
