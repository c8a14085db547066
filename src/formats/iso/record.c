/* Reads a record of an ISO 9660 folder. The layout is in docs/layouts/images.md. */
#include "formats/iso/record.h"

enum {
    SKIPPED_BLOCKS = 0x01,
    FIRST_BLOCK = 0x02,
    SIZE = 0x0A,
    FLAGS = 0x19,
    INTERLEAVE_UNIT = 0x1A,
    INTERLEAVE_GAP = 0x1B,
    NAME_SIZE = 0x20,
    NAME = 0x21,
    XA_ATTRIBUTES = 4,
    XA_TAG = 6,
    XA_SIZE = 14
};

static void find_extra_area(struct iso_record *record)
{
    size_t start = min_u64(round_up(NAME + record->name_size, 2), record->length);
    record->extra = record->bytes + start;
    record->extra_size = record->length - start;
    record->xa_attributes = 0;
    /* A Rock Ridge name may have the same letters there, but its entry starts with `NM`. */
    if (record->extra_size >= XA_SIZE && memcmp(record->extra + XA_TAG, "XA", 2) == 0 &&
        memcmp(record->extra, "NM", 2) != 0) {
        record->xa_attributes = load_u16be(record->extra + XA_ATTRIBUTES);
        record->extra += XA_SIZE;
        record->extra_size -= XA_SIZE;
    }
}

bool iso_read_record(struct reader *in, uint64_t at, struct iso_record *record)
{
    uint8_t *bytes = record->bytes;
    reader_seek(in, at);
    record->at = at;
    record->length = read_u8(in);
    reader_seek(in, at);
    memcpy(bytes, read_span(in, record->length), record->length);
    if (!reader_check(in, "a folder"))
        return false;
    if (record->length < ISO_SMALLEST_RECORD ||
        NAME + (unsigned)bytes[NAME_SIZE] > record->length) {
        fail_damaged(in->error, at, "a record of %u bytes is too short for its name",
                     record->length);
        return false;
    }
    record->block = (uint64_t)load_u32le(bytes + FIRST_BLOCK) + bytes[SKIPPED_BLOCKS];
    record->size = load_u32le(bytes + SIZE);
    record->flags = bytes[FLAGS];
    record->is_interleaved = bytes[INTERLEAVE_UNIT] != 0 && bytes[INTERLEAVE_GAP] != 0;
    record->name = bytes + NAME;
    record->name_size = bytes[NAME_SIZE];
    find_extra_area(record);
    return true;
}

uint64_t iso_skip_padding(struct reader *in, uint64_t at)
{
    return reader_matches(in, at, "", 1) ? round_up(at + 1, ISO_SECTOR) : at;
}

bool iso_is_self_or_parent(const struct iso_record *record)
{
    return record->name_size == 1 && record->name[0] <= 1;
}
