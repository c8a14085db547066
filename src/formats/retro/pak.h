/* What the reader and the rebuild of a Retro PAK share. */
#pragma once

#include "formats/rebuild/rebuild.h"

bool retro_pak_is_sectioned(struct reader *in);
bool retro_pak_rebuild(struct archive_rebuild *rebuild);
