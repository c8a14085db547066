/*
 * Rock Ridge: Unix names and deep folders, as entries in each record's extra area.
 * The layout is in docs/layouts/images.md.
 */
#include "formats/folder_walk.h"
#include "formats/iso/record.h"
#include "formats/stored_name.h"

enum {
    ENTRY_LENGTH = 2,
    ENTRY_HEADER = 4,
    ANNOUNCEMENT_SIZE = 7,
    NAME_START = 5,
    LINKED_BLOCK = 4,
    CONTINUED_OFFSET = 12,
    CONTINUED_SIZE = 20,
    CHILD_LINK_SIZE = 12,
    CONTINUATION_SIZE = 28
};

struct continuation {
    uint64_t at;
    size_t size; /* 0 if there is none */
};

static bool is_entry(const uint8_t *entry, const char *tag, size_t least_size)
{
    return memcmp(entry, tag, 2) == 0 && entry[ENTRY_LENGTH] >= least_size;
}

bool rock_ridge_is_announced(const struct iso_record *record, size_t *skip)
{
    if (record->extra_size < ANNOUNCEMENT_SIZE || !is_entry(record->extra, "SP", ANNOUNCEMENT_SIZE))
        return false;
    *skip = record->extra[ANNOUNCEMENT_SIZE - 1];
    return true;
}

static struct continuation read_area(const struct rock_ridge_reader *reader, const uint8_t *entry,
                                     size_t left, struct rock_ridge *found, struct buffer *name)
{
    struct continuation next = {0};
    while (left >= ENTRY_HEADER && entry[ENTRY_LENGTH] >= ENTRY_HEADER &&
           entry[ENTRY_LENGTH] <= left && !is_entry(entry, "ST", 0)) {
        size_t length = entry[ENTRY_LENGTH];
        if (is_entry(entry, "NM", NAME_START + 1)) {
            found->has_name = true;
            buffer_append(name, entry + NAME_START, length - NAME_START);
        } else if (is_entry(entry, "CE", CONTINUATION_SIZE)) {
            next.at = load_u32le(entry + LINKED_BLOCK) * reader->block_size +
                      load_u32le(entry + CONTINUED_OFFSET);
            next.size = min_u64(load_u32le(entry + CONTINUED_SIZE), ISO_SECTOR);
        } else if (is_entry(entry, "CL", CHILD_LINK_SIZE)) {
            found->is_moved_folder = true;
            found->folder_block = load_u32le(entry + LINKED_BLOCK);
        }
        found->is_hidden |= is_entry(entry, "RE", 0) || is_entry(entry, "SL", 0);
        found->is_compressed |= is_entry(entry, "ZF", 0) || is_entry(entry, "Z2", 0);
        entry += length;
        left -= length;
    }
    return next;
}

struct rock_ridge rock_ridge_read(struct rock_ridge_reader *reader, const struct iso_record *record,
                                  struct buffer *name)
{
    struct rock_ridge found = {0};
    struct reader *in = &reader->in;
    /* Where XA's part has been taken off, that was what there is to skip. */
    size_t skip = record->xa_attributes ? 0 : min_u64(reader->skip, record->extra_size);
    struct continuation next =
        read_area(reader, record->extra + skip, record->extra_size - skip, &found, name);
    while (next.size > 0 && folder_walk_visit(reader->walk, next.at)) {
        reader_seek(in, next.at);
        const uint8_t *area = read_span(in, next.size);
        if (!reader_check(in, "a Rock Ridge area"))
            break;
        next = read_area(reader, area, next.size, &found, name);
        if (name->size > LONGEST_STORED_NAME) {
            fail_limit(in->error, record->at, "a name is longer than the limit of %d bytes",
                       LONGEST_STORED_NAME);
            break;
        }
    }
    return found;
}
