/*
 * CISO: a disc whose empty blocks are left out. The others are read in place.
 * The layout is in docs/layouts/images.md.
 */
#include "base/patchwork.h"
#include "codecs/discs/disc.h"

enum {
    BLOCK_SIZE_AT = 4,
    MAP_AT = 8,
    DATA_AT = 0x8000,
    SMALLEST_BLOCK = 0x8000 /* the PSP's CSO has the same magic, and less in this field */
};

static bool probe(struct reader *in)
{
    return reader_has_tag(in, 0, "CISO") && read_u32(in) >= SMALLEST_BLOCK && read_u8(in) == 1;
}

/* No size is recorded, so the disc ends with the last stored block, or where the file does. */
static struct source *open_disc(struct reader *in, struct cache *cache)
{
    (void)cache;
    reader_seek(in, BLOCK_SIZE_AT);
    uint64_t block_size = read_u32(in);
    struct patchwork disc = {0};
    uint64_t stored_at = DATA_AT;
    for (uint64_t block = 0; block < DATA_AT - MAP_AT && stored_at < in->size; block++) {
        if (read_u8(in) == 0)
            continue;
        patchwork_append_fill(&disc, 0, block * block_size - disc.size);
        patchwork_append_range(&disc, in->source, stored_at,
                               reader_available(in, stored_at, block_size));
        stored_at += block_size;
    }
    if (disc.size == 0)
        fail_damaged(in->error, in->size, "the file ends before the first block");
    else if (reader_check(in, "the map") && disc_check_sizes(disc.size, 1, in->error))
        return patchwork_finish(&disc, in->error);
    patchwork_free(&disc);
    return NULL;
}

const struct disc_layer disc_ciso = {
    .name = "CISO",
    .probe = probe,
    .open = open_disc,
};
