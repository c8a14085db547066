/* What the reader and the rebuild of a SARC share. */
#pragma once

#include "formats/rebuild/rebuild.h"

enum {
    SARC_ORDER_MARK = 6,
    SARC_DATA_POINTER = 12
};

bool sarc_rebuild(struct archive_rebuild *rebuild);
