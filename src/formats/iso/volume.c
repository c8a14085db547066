/* Reads the descriptors of an ISO 9660 disc. The layout is in docs/layouts/images.md. */
#include "formats/iso/volume.h"

enum {
    MOST_DESCRIPTORS = 64,
    PRIMARY = 1,
    SUPPLEMENTARY = 2,
    TERMINATOR = 255,
    LABEL = 0x28,
    BLOCK_COUNT = 0x50,
    ESCAPES = 0x58,
    BLOCK_SIZE = 0x80,
    ROOT_RECORD = 0x9C
};

static bool is_joliet(struct reader *in, uint64_t descriptor)
{
    return reader_has_tag(in, descriptor + ESCAPES, "%/@") ||
           reader_has_tag(in, descriptor + ESCAPES, "%/C") ||
           reader_has_tag(in, descriptor + ESCAPES, "%/E");
}

/* Of the root record only the fixed part is read, as some writers leave out its length or name. */
static void read_root(struct reader *in, uint64_t descriptor, struct iso_volume *volume)
{
    reader_seek(in, descriptor + BLOCK_SIZE);
    unsigned block_size = read_u16(in);
    volume->block_size = block_size == 512 || block_size == 1024 ? block_size : ISO_SECTOR;
    reader_seek(in, descriptor + BLOCK_COUNT);
    volume->size = read_u32(in) * volume->block_size;
    reader_seek(in, descriptor + ROOT_RECORD + 1);
    uint64_t block = read_u8(in);
    volume->root_at = (block + read_u32(in)) * volume->block_size;
    reader_skip(in, 4); /* the block again, big-endian */
    volume->root_size = read_u32(in);
}

static void read_label(struct reader *in, uint64_t descriptor, struct iso_volume *volume)
{
    size_t size = sizeof volume->label - 1;
    reader_seek(in, descriptor + LABEL);
    memcpy(volume->label, read_span(in, size), size);
    while (size > 0 && volume->label[size - 1] == ' ')
        volume->label[--size] = '\0';
}

/* The first two records of a folder stand for itself and its parent. */
static bool look_into_root(struct reader *in, struct iso_volume *volume)
{
    struct iso_record record;
    uint64_t at = volume->root_at;
    for (int i = 0; i < 2; i++, at += record.length) {
        if (!iso_read_record(in, at, &record))
            return false;
        if (i == 0 && volume->names == ISO_NAMES_PLAIN &&
            rock_ridge_is_announced(&record, &volume->rock_ridge_skip))
            volume->names = ISO_NAMES_ROCK_RIDGE;
    }
    volume->is_empty = iso_is_self_or_parent(&record) &&
                       iso_skip_padding(in, at) >= volume->root_at + volume->root_size;
    return true;
}

bool iso_read_volume(struct reader *in, struct iso_volume *volume)
{
    uint64_t primary_at = 0;
    uint64_t joliet_at = 0;
    for (uint64_t i = 0; i < MOST_DESCRIPTORS; i++) {
        uint64_t at = ISO_DESCRIPTORS + i * ISO_SECTOR;
        if (!reader_has_tag(in, at + 1, "CD001"))
            break;
        reader_seek(in, at);
        unsigned type = read_u8(in);
        if (type == TERMINATOR)
            break;
        if (type == PRIMARY && !primary_at)
            primary_at = at;
        if (type == SUPPLEMENTARY && !joliet_at && is_joliet(in, at))
            joliet_at = at;
    }
    *volume = (struct iso_volume){.names = ISO_NAMES_PLAIN};
    if (!primary_at)
        return fail_damaged(in->error, ISO_DESCRIPTORS, "the primary descriptor is missing");
    read_label(in, primary_at, volume);
    read_root(in, primary_at, volume);
    if (!reader_check(in, "the primary descriptor") || !look_into_root(in, volume))
        return false;
    if (volume->names == ISO_NAMES_ROCK_RIDGE || !joliet_at)
        return true;
    struct iso_volume joliet = *volume;
    joliet.names = ISO_NAMES_JOLIET;
    read_root(in, joliet_at, &joliet);
    if (reader_check(in, "the Joliet descriptor") && look_into_root(in, &joliet) &&
        !joliet.is_empty)
        *volume = joliet;
    return true;
}
