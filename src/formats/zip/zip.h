/* What the two halves of the zip reader share: its central directory, and its members. */
#pragma once

#include "formats/format.h"

extern const struct format format_zip;

/* By content alone. The format's probe asks for the name too, so that .docx and .jar stay files. */
bool zip_starts(struct reader *in);

/* A record of the central directory. */
struct zip_entry {
    unsigned flags;
    unsigned method;
    uint32_t crc;
    uint64_t stored_size;
    uint64_t size;
    uint64_t header_at; /* of the local header, which the data follows */
};

/* The entry's unpacked bytes. If they cannot be had, every read fails with the reason. */
struct source *zip_open_entry(struct source *zip, const struct zip_entry *entry,
                              struct cache *cache, struct error *error);
