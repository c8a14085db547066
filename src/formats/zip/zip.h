/* What the two halves of the zip reader share: its central directory, and its members. */
#pragma once

#include "base/cache.h"
#include "base/limits.h"
#include "base/source.h"
#include "formats/format.h"

extern const struct format format_zip;

/* By content alone. The format's probe asks for the name too, so that a .docx stays a file. */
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

/* Raw deflate data of any size, read at any offset without being held whole. */
#define LIMIT_CHECKPOINTS 256

/*
 * Opens deflated bytes that should unpack to `size` bytes with this CRC-32. If they do not, reading
 * the last byte fails. A file of up to LIMIT_CHECKED_BYTES has its size marked as only claimed, so
 * that it is checked whole before it is parsed.
 */
struct source *inflated_open(struct source *stored, uint64_t size, uint32_t crc,
                             struct cache *cache, struct error *error);

/* A larger file is not read through merely to check it. */
#define LIMIT_CHECKED_BYTES (32 * MIB)

/* Whether a zip of this name holds a game's files, and is no document such as a .docx. */
bool zip_is_package(const char *file_name);
