/* Which palette an SHPI bitmap gets when its own chain has none. */
#pragma once

#include "formats/ea/record.h"

enum {
    SHPI_HEADER = 16,
    SHPI_ENTRY = 8,
    SHPI_NAME = 4
};

struct shpi_palette {
    const struct palette *colours;
    const char *origin; /* for the picture's text file */
    unsigned type;
};

/* Tries the entry `!pal`, the first palette entry, then earlier archives. Falls back on greys. */
struct shpi_palette shpi_shared_palette(struct parser *parser, bool is_keyed);
