#include "codecs/codec.h"

#include <stdlib.h>

bool unpack_make_room(struct unpack *run)
{
    if (run->produced < run->out_size || run->out_size >= run->most_room)
        return true;
    size_t room = min_u64(2 * (uint64_t)run->out_size + 1, run->most_room);
    uint8_t *out = realloc(run->out, room);
    if (!out)
        return false;
    run->out = out;
    run->out_size = room;
    return true;
}

enum unpack_result unpack_stored(struct unpack *run)
{
    run->consumed = run->produced = min_u64(run->in_size, run->out_size);
    memcpy(run->out, run->in, run->produced);
    return run->consumed == run->in_size ? UNPACK_ENDED : UNPACK_FULL;
}
