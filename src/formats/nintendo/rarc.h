/* What the reader and the rebuild of a RARC share. */
#pragma once

#include "formats/rebuild/rebuild.h"

enum {
    RARC_ENTRY_FLAGS = 4,
    RARC_ORIGIN = 0x20, /* the header's offsets count from here */
    RARC_DATA_POINTER = 0x0C,
    RARC_DATA_SIZE = 0x10
};

enum rarc_flag {
    RARC_FOLDER = 0x02,
    RARC_PACKED = 0x04,
    RARC_IN_AUDIO_MEMORY = 0x20,
    RARC_ON_DISC = 0x40,
    RARC_YAZ0 = 0x80
};

bool rarc_rebuild(struct archive_rebuild *rebuild);
