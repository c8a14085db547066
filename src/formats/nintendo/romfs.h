/* The 3DS file system, which lies in a file of its own, in an NCCH or in a 3DSX. */
#pragma once

#include "formats/format.h"

/* Whether the RomFS at `at` starts with its tree of hashes, as it does in an NCCH. */
bool romfs_has_hashes(struct reader *in, uint64_t at);

/* Whether these bytes are a sound RomFS with no file in it. It reads only if they are few. */
bool romfs_is_empty(struct reader *in, uint64_t at, uint64_t size);

void romfs_read(struct parser *parser, uint64_t at);
