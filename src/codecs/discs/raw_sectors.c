/*
 * CD images that keep each sector's framing and checksums, as in the .bin of a cue sheet.
 * The layout is in docs/layouts/images.md.
 */
#include "codecs/discs/disc.h"

#include <stdlib.h>

#define SYNC "\0\xFF\xFF\xFF\xFF\xFF\xFF\xFF\xFF\xFF\xFF\0"

enum {
    PAYLOAD = 2048,
    MODE_2_SECTOR = 2336,
    RAW_SECTOR = 2352,
    WITH_SUBCHANNELS = 2448,
    MODE_AT = 15,
    HEADER = 16,
    SUBHEADER = 8,
    FIRST_DESCRIPTOR = 16,
    SECTORS_PER_READ = 16
};

/* The same part of each sector, joined. */
struct layout {
    uint64_t start; /* of the first part */
    size_t stride;
    size_t part_size;
    bool has_subheaders; /* before the parts */
};

struct sectors {
    struct source source;
    struct source *image;
    struct layout layout;
};

static bool read_parts(struct source *source, uint64_t offset, void *bytes, size_t size,
                       struct error *error)
{
    const struct sectors *sectors = (struct sectors *)source;
    struct layout layout = sectors->layout;
    uint8_t raw[SECTORS_PER_READ * WITH_SUBCHANNELS];
    for (size_t done = 0; done < size;) {
        uint64_t first = (offset + done) / layout.part_size;
        size_t skipped = (offset + done) % layout.part_size;
        size_t count =
            min_u64(divide_up(skipped + size - done, layout.part_size), SECTORS_PER_READ);
        if (!source_read(sectors->image, layout.start + first * layout.stride, raw,
                         (count - 1) * layout.stride + layout.part_size, error))
            return false;
        for (size_t i = 0; i < count; i++) {
            size_t taken = min_u64(layout.part_size - skipped, size - done);
            memcpy((uint8_t *)bytes + done, raw + i * layout.stride + skipped, taken);
            done += taken;
            skipped = 0;
        }
    }
    return true;
}

static void destroy(struct source *source)
{
    source_release(((struct sectors *)source)->image);
    free(source);
}

static const struct source_kind sectors_kind = {.read = read_parts, .destroy = destroy};

static struct source *open_parts(struct source *image, struct layout layout, uint64_t most_sectors,
                                 struct error *error)
{
    struct sectors *sectors = allocate(1, sizeof *sectors, error);
    if (!sectors)
        return NULL;
    uint64_t size = bytes_before(image->size, layout.start, UINT64_MAX);
    uint64_t present = (size + layout.stride - layout.part_size) / layout.stride;
    source_init(&sectors->source, &sectors_kind, min_u64(present, most_sectors) * layout.part_size);
    sectors->image = source_retain(image);
    sectors->layout = layout;
    return &sectors->source;
}

bool raw_sectors_have_subheaders(const struct source *disc)
{
    return disc->kind == &sectors_kind && ((const struct sectors *)disc)->layout.has_subheaders;
}

struct source *raw_sectors_open_whole(struct source *disc, uint64_t first, uint64_t count,
                                      struct error *error)
{
    const struct sectors *sectors = (struct sectors *)disc;
    struct layout whole = {
        .start = sectors->layout.start - SUBHEADER + first * sectors->layout.stride,
        .stride = sectors->layout.stride,
        .part_size = MODE_2_SECTOR,
    };
    return open_parts(sectors->image, whole, count, error);
}

static bool holds_iso9660(struct reader *in, const struct layout *layout)
{
    return reader_has_tag(in, layout->start + FIRST_DESCRIPTOR * layout->stride + 1, "CD001");
}

static bool find_framed_layout(struct reader *in, size_t stride, struct layout *layout)
{
    uint64_t sector = FIRST_DESCRIPTOR * stride;
    if (!reader_matches(in, sector, SYNC, sizeof SYNC - 1))
        return false;
    bool is_mode_2 = reader_has_tag(in, sector + MODE_AT, "\x02");
    *layout = (struct layout){.start = is_mode_2 ? HEADER + SUBHEADER : HEADER,
                              .stride = stride,
                              .part_size = PAYLOAD,
                              .has_subheaders = is_mode_2};
    return holds_iso9660(in, layout);
}

/* Without sync bytes, the only signs in the head are the size and a subheader that comes twice. */
static bool find_bare_layout(struct reader *in, struct layout *layout)
{
    if (in->has_head_only || in->size == 0 || in->size % MODE_2_SECTOR != 0)
        return false;
    reader_seek(in, 0);
    uint32_t subheader = read_u32(in);
    *layout = (struct layout){
        .start = SUBHEADER, .stride = MODE_2_SECTOR, .part_size = PAYLOAD, .has_subheaders = true};
    return read_u32(in) == subheader && holds_iso9660(in, layout);
}

static bool find_layout(struct reader *in, struct layout *layout)
{
    if (!reader_matches(in, 0, SYNC, sizeof SYNC - 1))
        return find_bare_layout(in, layout);
    reader_settle_size(in);
    return find_framed_layout(in, RAW_SECTOR, layout) ||
           find_framed_layout(in, WITH_SUBCHANNELS, layout);
}

static bool probe(struct reader *in)
{
    struct layout layout;
    return find_layout(in, &layout);
}

static struct source *open_disc(struct reader *in, struct cache *cache)
{
    (void)cache;
    struct layout layout;
    if (find_layout(in, &layout))
        return open_parts(in->source, layout, UINT64_MAX, in->error);
    fail_damaged(in->error, 0, "the image ends before its first volume descriptor");
    return NULL;
}

const struct disc_layer disc_raw_sectors = {
    .name = "raw sectors",
    .probe = probe,
    .open = open_disc,
};
