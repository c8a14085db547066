/* The DS file system: a name table and an extent table, as in a ROM, a NARC and `utility.bin`. */
#pragma once

#include "formats/rebuild/relayout.h"

enum {
    NITRO_EXTENT_SIZE = 8
};

struct nitro_tables {
    uint64_t names_at;
    uint64_t names_size;
    uint64_t extents_at;
    uint32_t file_count;
    uint64_t origin; /* the extents count from here */
};

/* From the four u32 at the reader's position: each table's offset and size. */
struct nitro_tables nitro_read_pointers(struct reader *in);

void nitro_read_files(struct parser *parser, const struct nitro_tables *tables);

/* Adds the members to a rebuild, and returns the first one's slot. */
size_t nitro_add_members(struct relayout *layout, const struct nitro_tables *tables);
void nitro_put_extents(struct relayout *layout, const struct nitro_tables *tables, size_t first);

struct narc {
    struct nitro_tables tables;
    uint64_t data_block_at;
};

bool narc_read_blocks(struct reader *in, struct narc *narc);
bool narc_rebuild(struct archive_rebuild *rebuild);
bool utility_rebuild(struct archive_rebuild *rebuild);

enum {
    DS_ROM_POINTERS = 0x40,
    DS_ROM_LOGO_CRC = 0x15C,
    DS_ROM_CRC = 0x15E,
    DS_ROM_HEADER = 0x160
};

uint16_t ds_rom_header_crc(const uint8_t header[static DS_ROM_CRC]);
bool ds_rom_rebuild(struct archive_rebuild *rebuild);
