/* One record of an ISO 9660 folder, with what Rock Ridge and XA add to it. */
#pragma once

#include "base/reader.h"

enum {
    ISO_SECTOR = 2048,
    ISO_SMALLEST_RECORD = 0x22
};

enum iso_flag {
    ISO_FOLDER = 0x02,
    ISO_RESOURCE_FORK = 0x04,
    ISO_CONTINUES = 0x80
};

enum xa_attribute {
    XA_SOUND_OR_VIDEO = 0x1000 | 0x2000,
    XA_AUDIO_TRACK = 0x4000
};

struct iso_record {
    uint64_t at;
    unsigned length;
    uint64_t block; /* of the data */
    uint32_t size;
    unsigned flags;
    bool is_interleaved;
    unsigned xa_attributes;
    const uint8_t *name; /* these two point into `bytes` */
    const uint8_t *extra;
    size_t name_size;
    size_t extra_size; /* without the part that is XA's */
    uint8_t bytes[UINT8_MAX];
};

/* Reports damage to the reader's error. */
bool iso_read_record(struct reader *in, uint64_t at, struct iso_record *record);

/* Where the record after the one that ends at `at` starts: no record crosses into a new sector. */
uint64_t iso_skip_padding(struct reader *in, uint64_t at);

bool iso_is_self_or_parent(const struct iso_record *record);

struct rock_ridge {
    bool has_name;
    bool is_hidden; /* a link, or a deep folder in the place that it was moved to */
    bool is_compressed;
    bool is_moved_folder; /* it stands for the folder at `folder_block` */
    uint32_t folder_block;
};

/*
 * Whether the root's first record says that the disc uses Rock Ridge. If so, `skip` gets the number
 * of bytes that come before the Rock Ridge entries in every other record.
 */
bool rock_ridge_is_announced(const struct iso_record *record, size_t *skip);

struct folder_walk;

struct rock_ridge_reader {
    struct reader in; /* for areas that go on elsewhere */
    struct folder_walk *walk;
    uint64_t block_size;
    size_t skip;
};

/* Appends the record's name, if it has one, to `name`. */
struct rock_ridge rock_ridge_read(struct rock_ridge_reader *reader, const struct iso_record *record,
                                  struct buffer *name);
