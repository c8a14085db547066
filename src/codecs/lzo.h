/* LZO1X. It is written here because liblzo2 is under the GPL. */
#pragma once

#include "codecs/codec.h"

enum unpack_result lzo_unpack(struct unpack *run);
