/* Looks for a UDF tree or a later session. The layout is in docs/layouts/images.md. */
#include "formats/iso/hidden_files.h"

#include <strings.h>

#include "base/interrupt.h"

enum {
    MOST_DESCRIPTORS = 32,
    UDF_ANCHOR_SECTOR = 256,
    UDF_ANCHOR = 2,
    UDF_LOGICAL_VOLUME = 6,
    UDF_INTEGRITY = 9,
    ANCHOR_FIRST_DESCRIPTOR = 20,
    VOLUME_INTEGRITY_SECTOR = 436,
    INTEGRITY_PARTITION_COUNT = 72,
    INTEGRITY_TABLES = 80,     /* two u32 for each partition */
    WRITER_ID_SIZE = 32,       /* between those and the file count */
    WIDEST_SESSION_GAP = 12000 /* in sectors; a CD has 11,400 after its first session */
};

static bool has_udf(struct reader *in)
{
    for (uint64_t i = 1; i < MOST_DESCRIPTORS; i++) {
        uint64_t at = ISO_DESCRIPTORS + i * ISO_SECTOR + 1;
        if (!reader_has_tag(in, at, "CD001") && !reader_has_tag(in, at, "BEA01"))
            return reader_has_tag(in, at, "NSR0");
    }
    return false;
}

/* A number in a UDF descriptor, or 0 if the sector holds none with that tag. */
static uint32_t udf_field(struct reader *in, uint64_t sector, unsigned tag, uint64_t offset)
{
    if (offset + 4 > ISO_SECTOR || !reader_has(in, sector * ISO_SECTOR, ISO_SECTOR))
        return 0;
    reader_seek(in, sector * ISO_SECTOR);
    const uint8_t *descriptor = read_span(in, ISO_SECTOR);
    return load_u16le(descriptor) == tag ? load_u32le(descriptor + offset) : 0;
}

/* The anchor leads to the logical volume, and that to a descriptor which counts its files. */
static uint32_t count_udf_files(struct reader *in)
{
    uint64_t first = udf_field(in, UDF_ANCHOR_SECTOR, UDF_ANCHOR, ANCHOR_FIRST_DESCRIPTOR);
    uint32_t integrity = 0;
    for (uint64_t i = 0; first && i < MOST_DESCRIPTORS && !integrity; i++)
        integrity = udf_field(in, first + i, UDF_LOGICAL_VOLUME, VOLUME_INTEGRITY_SECTOR);
    uint64_t partitions = udf_field(in, integrity, UDF_INTEGRITY, INTEGRITY_PARTITION_COUNT);
    return udf_field(in, integrity, UDF_INTEGRITY,
                     INTEGRITY_TABLES + 8 * partitions + WRITER_ID_SIZE);
}

static bool has_later_session(struct reader *in, const struct iso_volume *volume)
{
    uint64_t start = round_up(volume->size, ISO_SECTOR) + ISO_DESCRIPTORS;
    for (uint64_t i = 0;
         i < WIDEST_SESSION_GAP && reader_has(in, start + i * ISO_SECTOR, ISO_SECTOR); i++)
        if (!interrupt_check(in->error) || reader_has_tag(in, start + i * ISO_SECTOR, "\1CD001\1"))
            return true;
    return false;
}

void iso_check_for_hidden_files(struct reader *in, const struct iso_volume *volume,
                                struct document *document)
{
    const struct archive *archive = &document->archive;
    uint64_t end = 0;
    for (uint32_t i = 0; i < archive->count; i++)
        end = max_u64(end, archive->members[i].offset);
    bool has_only_a_note = archive->count == 1 && archive->members->name &&
                           strncasecmp(archive->members->name, "README", 6) == 0;
    if (has_udf(in) && (has_only_a_note || count_udf_files(in) > archive->count))
        fail_unsupported(&document->error, NO_OFFSET,
                         "its UDF tree, which is not read, has files that its ISO 9660 tree lacks; "
                         "mount it with the system's udf driver and open that folder");
    /* Some discs understate their size, and then a member may be what looks like a session. */
    else if (end < volume->size && has_later_session(in, volume))
        fail_unsupported(&document->error, volume->size,
                         "only its first session is read, and it has a later one; copy that "
                         "session's files out with xorriso, or from the mounted disc");
}
