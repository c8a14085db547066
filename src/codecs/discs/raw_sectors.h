/* What a raw CD image holds beyond the 2048 bytes of each sector: sound and video, for XA files. */
#pragma once

#include "base/source.h"

/* Whether `disc` was opened from raw sectors of mode 2. */
bool raw_sectors_have_subheaders(const struct source *disc);

/* Sectors of such a disc with 2336 bytes each, from the subheader on; as many as are present. */
struct source *raw_sectors_open_whole(struct source *disc, uint64_t first, uint64_t count,
                                      struct error *error);
