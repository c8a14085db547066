/* Zstandard frames, for formats that embed them. */
#pragma once

#include "codecs/codec.h"

enum unpack_result zstd_unpack(struct unpack *run);
