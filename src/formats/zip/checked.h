/* A stored member: bytes that are read in place, and have a CRC-32. */
#pragma once

#include "base/limits.h"
#include "base/source.h"

/* A larger file is not read through merely to check it. */
#define LIMIT_CHECKED_BYTES (32 * MIB)

/*
 * If the checksum is wrong, source_find_end() reports damage and a read of the last byte fails.
 * Beyond the limit, the result is `stored` itself.
 */
struct source *checked_open(struct source *stored, uint32_t crc, struct error *error);
