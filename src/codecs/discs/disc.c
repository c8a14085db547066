#include "codecs/discs/disc.h"

bool disc_check_sizes(uint64_t disc_size, uint64_t block_size, struct error *error)
{
    if (block_size == 0)
        return fail_damaged(error, 0, "its block size is 0");
    if (block_size > LIMIT_DISC_BLOCK_BYTES)
        return fail_limit(error, 0, "its blocks are larger than the limit of %d MiB",
                          (int)(LIMIT_DISC_BLOCK_BYTES / MIB));
    if (disc_size > LIMIT_DISC_BYTES)
        return fail_limit(error, 0, "the disc is larger than the limit of %d MiB",
                          (int)(LIMIT_DISC_BYTES / MIB));
    return true;
}
